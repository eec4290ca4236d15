"""The state-space age model: its parameters and its equations."""
