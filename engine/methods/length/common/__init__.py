"""What the two length methods share."""
