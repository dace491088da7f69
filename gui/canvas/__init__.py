"""The diagram."""
