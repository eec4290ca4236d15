"""Draws the engine's charts, for the window, the clipboard and the report."""
