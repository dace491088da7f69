"""Errors that are meant for the user: each names a place and a cause."""

from collections.abc import Iterable


class NinefoldError(Exception):
    """Something the user can put right. `elements` are the ids to mark on the diagram."""

    def __init__(self, cause: str, place: str = "", elements: Iterable[str] = ()) -> None:
        self.cause, self.place, self.elements = cause, place, tuple(elements)
        super().__init__(cause, place, self.elements)

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(NinefoldError, ValueError):
    """A file, value or edit that cannot be accepted."""


class AnalysisError(NinefoldError):
    """A valid project that an analysis cannot be run on: unfinished, too large, or of the wrong kind."""


class AssumptionWarning(UserWarning):
    """A file was read on an assumption that the user should check."""


def place_of(path: Iterable[str | int]) -> str:
    """A path into the project as people read it. List positions count from 1."""
    return " › ".join(f"item {step + 1}" if isinstance(step, int) else step for step in path)
