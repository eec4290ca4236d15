"""Next year's catch, from a stated harvest rule."""
