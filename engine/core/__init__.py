"""The contract between the methods and everything that shows or stores their results."""
