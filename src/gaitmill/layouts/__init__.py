"""Which channel is what, on which clock, and is it sound?"""
