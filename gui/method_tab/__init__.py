"""The tab that serves every method: its data and settings, the fit, and the result."""
