"""Work on finished fits: diagnostics, and the comparison of runs."""
