"""What the production and state-space methods share."""
