"""The tables that the pelagic method takes, and the checked arrays that are made from them."""
