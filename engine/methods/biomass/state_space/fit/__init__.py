"""Estimation in the state-space method, from checked data to a result."""
