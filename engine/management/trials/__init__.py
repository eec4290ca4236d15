"""Tests harvest rules by simulation: on the fitted stock, with its errors and its delay."""
