"""The table of lengths, and the counts by sample and class that it gives."""
