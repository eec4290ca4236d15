"""The equations of the state-space method."""
