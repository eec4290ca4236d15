"""The charts of the state-space age model."""
