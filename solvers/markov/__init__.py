"""Continuous-time Markov chains."""
