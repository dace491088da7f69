"""Whole chains that drop into a project."""
