"""Next year's update: the files read again, and the refit from the index to the advice."""
