"""Analyses: each takes a project and options, and gives a typed result."""
