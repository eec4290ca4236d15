"""The charts of the separable VPA."""
