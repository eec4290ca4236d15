"""The spreadsheet-like grid in which users edit a table."""
