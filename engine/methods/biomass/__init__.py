"""Methods that follow the biomass of a stock, with no ages."""
