from .edits import put, remove, rename
from .errors import AnalysisError, InputError, NinefoldError
from .file import load, save
from .parameters import value_at, with_value
from .project import Project

__all__ = [
    "AnalysisError",
    "InputError",
    "NinefoldError",
    "Project",
    "load",
    "put",
    "remove",
    "rename",
    "save",
    "value_at",
    "with_value",
]
