"""Next year's data: rows that are added to a table, and files that are read again."""
