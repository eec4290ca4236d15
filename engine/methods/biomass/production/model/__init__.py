"""The equations of the production method."""
