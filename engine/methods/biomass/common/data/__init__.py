"""The tables that every biomass method takes, and the checked arrays that are made from them."""
