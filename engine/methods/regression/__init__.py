"""Wang's two regressions of catch rate on its own change and on effort."""
