"""Fits each year alone, and puts the result together."""
