"""Views of a Result: its summary, notes, tables and further analyses."""
