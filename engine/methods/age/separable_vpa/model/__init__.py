"""The equations of the separable VPA."""
