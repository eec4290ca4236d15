"""The notes and warnings of the pelagic method."""
