"""The small signs on an element: failed, has a problem, never fails."""

from typing import Literal

from PySide6.QtGui import QPainter

from ninefold.gui.canvas.look import Look
from ninefold.gui.canvas.painting.strokes import line, pen, plate, polygon, tint, write
from ninefold.gui.canvas.sight import TEXT_ZOOM, Sight
from ninefold.gui.theme import Colours
from ninefold.model.layout.geometry import Point, Rect

Badge = Literal["failed", "problem", "never fails"]
_SHORTEST_BADGED_LINK = 30


def paint_badges(painter: QPainter, sight: Sight, look: Look) -> None:
    badges: dict[str, Badge] = {}
    if sight.zoom >= TEXT_ZOOM:
        badges |= {key: "never fails" for key in sight.rects if sight.diagram.shapes[key].never_fails}
        badges |= {key: "never fails" for key in sight.paths if _has_room_for_never(sight, key)}
    badges |= {sight.stand_in(key): "problem" for key in look.marks}
    badges |= {sight.stand_in(key): "failed" for key in look.failed}
    radius = max(6.0, 7 * sight.marker_scale)
    for key, badge in badges.items():
        if key in sight.paths:
            paint_badge(painter, badge, sight.point_of(key), radius, look.colours)
        elif rect := sight.rects.get(key):
            inset = rect.height / 10 if sight.diagram.shapes[key].is_marker else 1
            paint_badge(painter, badge, (rect.right - inset, rect.top + inset), radius, look.colours)


def paint_badge(painter: QPainter, badge: Badge, centre: Point, radius: float, colours: Colours) -> None:
    (x, y), disc = centre, Rect.around(centre, (2 * radius, 2 * radius))
    if badge == "failed":
        plate(painter, disc.grown(1), radius + 1, tint(colours.bad), pen(colours.canvas, 1.2))
        arm = 0.42 * radius
        for side in (-arm, arm):
            line(painter, [(x - arm, y - side), (x + arm, y + side)], pen(colours.canvas, radius / 4))
    elif badge == "problem":
        corners = [(x, y - 1.2 * radius), (x + 1.2 * radius, y + 0.9 * radius), (x - 1.2 * radius, y + 0.9 * radius)]
        polygon(painter, corners, tint("#f5b82e"), pen("#7a4d00"))
        write(painter, disc.moved(0, radius / 6), "!", "#1d2433", 1.5 * radius, bold=True)
    else:
        plate(painter, disc.grown(-0.5), radius, tint(colours.panel), pen(colours.line, 0.8))
        write(painter, disc.grown(4).moved(0, -radius / 12), "∞", colours.muted, 1.5 * radius)


def _has_room_for_never(sight: Sight, key: str) -> bool:
    if not sight.diagram.wires[key].never_fails:
        return False
    path = sight.open_path(key)
    span = Rect.spanning(path[0], path[-1])
    return max(span.width, span.height) >= _SHORTEST_BADGED_LINK
