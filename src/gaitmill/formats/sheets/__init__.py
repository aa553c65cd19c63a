"""Users' small tables, such as sheets and labels."""
