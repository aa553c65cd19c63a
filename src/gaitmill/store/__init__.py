"""How is a result kept?"""
