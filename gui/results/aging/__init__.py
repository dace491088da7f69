"""The Aging tab."""
