"""What all the families of methods share."""
