"""Lines elements up, or spaces them evenly."""

from collections.abc import Mapping

from ninefold.model.layout.geometry import Point, centroid, snapped


def in_a_row(spots: Mapping[str, Point]) -> dict[str, Point]:
    _, middle = snapped(centroid(spots.values()))
    return {key: (x, middle) for key, (x, _) in spots.items()}


def in_a_column(spots: Mapping[str, Point]) -> dict[str, Point]:
    return _transposed(in_a_row(_transposed(spots)))


def evenly_across(spots: Mapping[str, Point]) -> dict[str, Point]:
    keys = sorted(spots, key=spots.__getitem__)
    left, right = spots[keys[0]][0], spots[keys[-1]][0]
    return {key: (left + (right - left) * rank / max(1, len(keys) - 1), spots[key][1]) for rank, key in enumerate(keys)}


def evenly_down(spots: Mapping[str, Point]) -> dict[str, Point]:
    return _transposed(evenly_across(_transposed(spots)))


def _transposed(spots: Mapping[str, Point]) -> dict[str, Point]:
    return {key: (y, x) for key, (x, y) in spots.items()}
