"""The overview of a folder of projects."""
