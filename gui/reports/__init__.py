"""The report: its PDF, its files, and the dialog that asks for it."""
