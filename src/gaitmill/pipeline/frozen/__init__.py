"""A frozen study: one file that makes the same tables again from the archive."""
