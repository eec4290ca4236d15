"""The equations of every age method."""
