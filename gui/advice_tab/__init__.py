"""The tab that compares runs and gives the catch options."""
