"""Projections and risks from the pelagic method."""
