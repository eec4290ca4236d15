"""Estimation in the production method, from checked data to a result."""
