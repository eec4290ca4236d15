"""The equations of XSA."""
