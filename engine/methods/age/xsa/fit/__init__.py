"""Estimation in XSA, from checked data to a result."""
