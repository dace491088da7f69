"""The project as typed, immutable values, with its edits and its file. `__init__.pyi` lists what is public."""

import lazy_loader

# Lazily, so that a worker process or a subcommand imports only the modules that it uses.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
