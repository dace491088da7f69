"""Draws and edits a stochastic reward net, on a canvas of its own."""
