"""Estimation, intervals, refits, and putting the result together."""
