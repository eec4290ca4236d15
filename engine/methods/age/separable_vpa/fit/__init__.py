"""Estimation in the separable VPA, from checked data to a result."""
