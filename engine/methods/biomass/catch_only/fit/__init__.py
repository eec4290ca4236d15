"""Tries each assumption on the present stock, and puts the result together."""
