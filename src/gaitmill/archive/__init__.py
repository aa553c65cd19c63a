"""Which files are there, and whose are they?"""
