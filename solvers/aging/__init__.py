"""Software aging and rejuvenation of a chain."""
