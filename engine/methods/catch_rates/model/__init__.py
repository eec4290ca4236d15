"""The equations of the standardisation."""
