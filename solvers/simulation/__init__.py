"""Simulation of failures and repairs: outages, and the risk of missing an SLA."""
