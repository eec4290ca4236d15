"""What takes many fits: how sure the advice is, and why it has changed."""
