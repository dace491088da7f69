"""A report as A4 pages."""
