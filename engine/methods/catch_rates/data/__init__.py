"""The tables that the standardisation takes, and the checked arrays that are made from them."""
