"""The icon, the style sheet and the help pages."""
