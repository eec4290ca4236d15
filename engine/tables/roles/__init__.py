"""What each column of a table is for: found from evidence, shown to the user, and changed."""
