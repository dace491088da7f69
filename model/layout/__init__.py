"""Where each element stands on the diagram. Units are pixels at full size, and a position is an element's centre."""
