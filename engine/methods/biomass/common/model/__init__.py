"""The equations of every biomass method."""
