"""MSY by simulation, for the models that have no equation for it."""
