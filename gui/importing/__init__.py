"""Import, paste and export of tables."""
