"""Stock assessment without a window."""
