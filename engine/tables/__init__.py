"""The user's tables: their cells, what a method asks of them, their checks and their edits."""
