"""Names and values beside the elements. The most telling come first, and one that finds no room is left out."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtGui import QPainter

from ninefold.gui.canvas.look import Look
from ninefold.gui.canvas.painting.strokes import plate, tint, width_of, write
from ninefold.gui.canvas.scale import ink_on
from ninefold.gui.canvas.sight import TEXT_ZOOM, Sight
from ninefold.model.layout.floor import Floor
from ninefold.model.layout.geometry import Rect, Size

_MOST_NAMED = 140
"""With more shapes than this in view, plain routers go without their names."""
_MOST_LIT_NAMED = 12
_WIDEST_NAME = 170
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


class Label(NamedTuple):
    key: str
    rect: Rect
    name: str
    value: str
    value_width: float


def text_size(sight: Sight) -> float:
    return max(10.0, 12 * sight.zoom**0.5 if sight.zoom < 1 else 12 * sight.zoom)


def place_labels(sight: Sight, look: Look) -> list[Label]:
    floor, size, labels = Floor(), text_size(sight), []
    is_crowded = len(sight.rects) > _MOST_NAMED
    for key, rect in sight.rects.items():
        if not is_crowded or sight.diagram.shapes[key].kind != "router":
            floor.put(key, rect)
    callouts = look.scale.callouts if look.scale else []
    for key in _by_rank(sight, look, is_crowded):
        name = _name(sight, look, key)
        value = look.scale.text_of(key) if look.scale and key in callouts and key not in look.down else ""
        value_width = width_of(value, size - 1, bold=True) + 10 if value else 0
        width = (width_of(name, size, room=_WIDEST_NAME) + 6 if name else 0) + value_width
        rooms = _rooms(sight, key, (width, size + 4)) if width else ()
        if room := next((room for room in rooms if floor.is_free(room)), None):
            floor.put(f"label {len(labels)} of {key}", room)
            labels.append(Label(key, room, name, value, value_width))
    return labels


def paint_labels(painter: QPainter, sight: Sight, look: Look) -> None:
    colours, size = look.colours, text_size(sight)
    for key, rect, name, value, value_width in place_labels(sight, look):
        split = rect.right - value_width
        if name:
            plate(painter, rect._replace(right=split), 4, tint(colours.canvas, 0.8))
            write(
                painter, rect._replace(right=split), name, colours.line if key in look.cut_off else colours.text, size
            )
        if value and (fill := look.colour_of(key)):
            plate(painter, rect._replace(left=split), size, tint(fill))
            write(painter, rect._replace(left=split), value, ink_on(fill), size - 1, bold=True)


def _by_rank(sight: Sight, look: Look, is_crowded: bool) -> list[str]:
    shapes, links_at = sight.diagram.shapes, sight.diagram.links_at
    lit = sorted(look.halos) if len(look.halos) <= _MOST_LIT_NAMED else []
    first = [*lit, *sorted(look.failed), *(look.scale.callouts if look.scale else ())]
    sites = [key for key in sight.rects if shapes[key].kind != "router" and not shapes[key].host]
    routers = [] if is_crowded else [key for key in sight.rects if shapes[key].kind == "router"]
    ranked = [*first, *sites[:_MOST_NAMED], *sorted(routers, key=lambda key: -len(links_at.get(key, ())))]
    return [key for key in dict.fromkeys(ranked) if key in sight.rects or key in sight.paths]


def _name(sight: Sight, look: Look, key: str) -> str:
    """Nothing for what carries its name inside, and for a link unless it is picked out."""
    shape = sight.diagram.shapes.get(key)
    if shape is None:
        return key if key in look.halos and len(look.halos) == 1 else ""
    return shape.label if shape.is_marker or sight.zoom < TEXT_ZOOM else ""


def _rooms(sight: Sight, key: str, size: Size) -> Iterator[Rect]:
    if key in sight.paths:
        anchor, sides = Rect.around(sight.point_of(key), (8, 8)), _SIDES
    elif host := sight.diagram.shapes[key].host:
        outer, rect = sight.rect_of(sight.diagram.shapes[host].host or host), sight.header_of(key)
        anchor = rect._replace(left=outer.left, right=outer.right)
        yield from (
            _beside(anchor, side, size)
            for side in ((1, 0), (-1, 0))[:: 1 if rect.centre[0] >= outer.centre[0] - 1 else -1]
        )
        return
    else:
        anchor, sides = sight.rects[key], _clearest_sides(sight, key)
    yield from (_beside(anchor, side, size) for side in sides)


def _beside(anchor: Rect, side: tuple[int, int], size: Size) -> Rect:
    (x, y), (dx, dy) = anchor.centre, side
    across = (anchor.width / 2 + 3 if not dy else anchor.width / 5) + size[0] / 2
    return Rect.around((x + dx * across, y + dy * (anchor.height / 2 + 2 + size[1] / 2)), size)


def _clearest_sides(sight: Sight, key: str) -> tuple[tuple[int, int], ...]:
    """Below if no link leaves that way, else the side that is furthest from any."""
    x, y = sight.centres[key]
    others = (sight.centres[other] for other in sight.diagram.neighbours_of(key))
    bearings = [math.atan2(there - y, here - x) for here, there in others]

    def nearness(side: tuple[int, int]) -> float:
        bearing = math.atan2(side[1], side[0])
        closest = max((math.cos(bearing - other) for other in bearings), default=0)
        return max(closest, 0.6) - (0.12 if not side[1] else 0) * (closest > 0.72) + (0.1 if all(side) else 0)

    return tuple(sorted(_SIDES, key=nearness))
