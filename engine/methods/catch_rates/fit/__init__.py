"""Estimation in the standardisation, from checked data to a result."""
