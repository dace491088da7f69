"""The Sweep tab: curves and heat maps, the tornado, and uncertainty."""
