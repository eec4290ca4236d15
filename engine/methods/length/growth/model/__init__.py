"""The equations of growth, mortality and yield."""
