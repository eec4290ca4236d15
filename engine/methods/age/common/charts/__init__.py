"""The charts of every age method."""
