"""The equations of the pelagic method."""
