"""Sorting, filtering and mending the grid's table."""
