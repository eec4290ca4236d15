"""Methods for a stock of which only the lengths in the catch are known."""
