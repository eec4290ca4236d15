"""Estimation in the pelagic method, from checked data to a result."""
