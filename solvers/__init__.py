"""Analyses: each takes a project and options, and gives a typed result. `__init__.pyi` lists what is public."""

import lazy_loader

# Lazily, as importing every solver takes longer than the window may take to start.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
