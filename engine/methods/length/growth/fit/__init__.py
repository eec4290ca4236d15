"""The chain from the search for growth to the yield per recruit."""
