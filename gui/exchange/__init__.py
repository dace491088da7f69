"""Importing, exporting, real networks and field data in the window."""
