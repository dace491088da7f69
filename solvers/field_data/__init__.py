"""Failure profiles fitted to a record of outages."""
