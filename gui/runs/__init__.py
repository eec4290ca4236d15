"""The runs that the user keeps."""
