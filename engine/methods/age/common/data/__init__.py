"""The tables that every age method takes, and the checked arrays that are made from them."""
