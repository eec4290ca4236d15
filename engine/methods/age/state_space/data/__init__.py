"""From the tables and settings to the fleets that are fitted, and their groups."""
