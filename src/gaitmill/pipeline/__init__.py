"""What must run, and where?"""
