"""How do bytes become named channels?"""
