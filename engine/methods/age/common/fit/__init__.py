"""Estimation in every age method, from checked data to a result."""
