"""The charts of the standardisation."""
