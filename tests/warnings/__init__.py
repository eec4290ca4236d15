"""For every warning and serious note: an input that raises it, and one that does not."""
