"""The tab that gives the catch advice, compares runs and tries constant catches."""
