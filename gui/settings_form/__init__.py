"""The form that is drawn from a list of settings."""
