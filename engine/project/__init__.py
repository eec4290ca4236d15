"""A stock's data, settings and runs, and the file that keeps them."""
