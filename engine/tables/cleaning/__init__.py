"""Sorting, filtering and mending a long table. pandas is loaded when it is first needed."""
