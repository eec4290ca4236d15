"""What Wang's two methods share: a regression of catch rate on its own change and on effort."""
