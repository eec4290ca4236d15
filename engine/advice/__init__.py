"""From fits to advice: diagnostics, comparison, catch options and the content of the report."""
