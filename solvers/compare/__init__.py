"""Several projects side by side."""
