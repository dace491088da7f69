"""Distances on the Earth."""

import math

from ninefold.model.elements import Location

EARTH_RADIUS_KM = 6371.0088


def great_circle_km(first: Location, second: Location) -> float:
    north, east = math.radians(second.latitude - first.latitude), math.radians(second.longitude - first.longitude)
    narrowing = math.cos(math.radians(first.latitude)) * math.cos(math.radians(second.latitude))
    haversine = math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))
