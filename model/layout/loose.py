"""Arranges elements that have no link: in chain order from left to right, with replicas beneath each other."""

import math
from collections.abc import Mapping

from ninefold.model.layout.boxes import Box, contents
from ninefold.model.layout.floor import footprint
from ninefold.model.layout.geometry import Point
from ninefold.model.project import Project

_COLUMN_GAP = 64.0
_ROW_GAP = 24.0
_BAND_GAP = 56.0
_LEAST_COLUMNS = 7
_DEEPEST_COLUMN = 6


def in_columns(project: Project, boxes: Mapping[str, Box]) -> dict[str, Point]:
    columns = _columns(project, boxes)
    across = max(_LEAST_COLUMNS, math.ceil(math.sqrt(len(columns))))
    positions: dict[str, Point] = {}
    top = edge = 0.0
    for first in range(0, len(columns), across):
        band, bottom = columns[first : first + across], top
        # Every other band runs backwards, so that the chain snakes instead of jumping back.
        direction = -1 if first // across % 2 else 1
        for column in band:
            width, y = max(footprint(boxes[key])[0] for key in column), top
            for key in column:
                height = footprint(boxes[key])[1]
                positions[key] = (edge + direction * width / 2, y + height / 2)
                y += height + _ROW_GAP
            edge, bottom = edge + direction * (width + _COLUMN_GAP), max(bottom, y - _ROW_GAP)
        edge, top = edge - direction * _COLUMN_GAP, bottom + _BAND_GAP
    return positions


def _columns(project: Project, boxes: Mapping[str, Box]) -> list[list[str]]:
    chained = [function for service in project.services.values() for function in service.functions]
    rank = {function: number for number, function in enumerate(dict.fromkeys([*chained, *project.functions]))}
    held = contents(project)

    def first_stage(key: str) -> float:
        if key in project.instances:
            return rank[project.instances[key].function]
        return min(map(first_stage, held.get(key, ())), default=math.inf)

    stages: dict[float, list[str]] = {}
    for key in boxes:
        stages.setdefault(first_stage(key), []).append(key)
    columns = []
    for stage, keys in sorted(stages.items()):
        depth = 1 if math.isinf(stage) else _DEEPEST_COLUMN
        columns += [keys[start : start + depth] for start in range(0, len(keys), depth)]
    return columns
