"""Positions from longitude and latitude."""

import math
from collections.abc import Mapping
from statistics import median

from ninefold.model.elements import Location
from ninefold.model.layout.geometry import Point, centroid
from ninefold.model.project import Project

_TYPICAL_LINK = 125.0
_SHORT_LINK = 75.0
_WIDEST_MAP = 200_000.0
_HIGHEST_LATITUDE = 84.0


def map_positions(project: Project, placed: Mapping[str, Point]) -> dict[str, Point]:
    """Every located node on a Mercator map. The map is laid over those that are `placed` already, if any."""
    points = _projected({key: node.location for key, node in project.nodes.items() if node.location})
    if not points:
        return {}
    anchors = [key for key in points if key in placed]
    origin = centroid([points[key] for key in anchors or points])
    target = centroid([placed[key] for key in anchors]) if anchors else (0.0, 0.0)
    spread = sum(math.dist(points[key], origin) for key in anchors)
    drawn = sum(math.dist(placed[key], target) for key in anchors)
    scale = drawn / spread if spread > 1e-6 and drawn else _readable_scale(project, points)
    scale = min(scale, _WIDEST_MAP / (max(math.dist(point, origin) for point in points.values()) or 1))
    return {
        key: (round(target[0] + (x - origin[0]) * scale), round(target[1] + (y - origin[1]) * scale))
        for key, (x, y) in points.items()
    }


def _projected(locations: Mapping[str, Location]) -> dict[str, Point]:
    west = _western_edge(sorted(location.longitude % 360 for location in locations.values()))
    return {key: ((place.longitude % 360 - west) % 360, -_northing(place.latitude)) for key, place in locations.items()}


def _western_edge(longitudes: list[float]) -> float:
    """The map is cut in the widest empty stretch, so that a Pacific network stays in one piece."""
    gaps = [((east - longitudes[index - 1]) % 360, east) for index, east in enumerate(longitudes)]
    width, edge = max(gaps, default=(0.0, 0.0))
    return edge if width > 60 else 180.0


def _northing(latitude: float) -> float:
    latitude = max(-_HIGHEST_LATITUDE, min(_HIGHEST_LATITUDE, latitude))
    return math.degrees(math.asinh(math.tan(math.radians(latitude))))


def _readable_scale(project: Project, points: Mapping[str, Point]) -> float:
    ends = (link.ends for link in project.links.values())
    lengths = [math.dist(points[a], points[b]) for a, b in ends if a in points and b in points]
    if ranked := sorted(filter(None, lengths)):
        # Larger where many links are short, so that few nodes must leave their place to avoid each other.
        typical, short = median(ranked), ranked[len(ranked) // 5]
        return min(max(_TYPICAL_LINK / typical, _SHORT_LINK / short), 2.5 * _TYPICAL_LINK / typical)
    middle = centroid(points.values())
    radius = max(math.dist(point, middle) for point in points.values())
    return _TYPICAL_LINK * math.sqrt(len(points)) / (radius or 1)
