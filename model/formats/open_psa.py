"""Minimal cut sets as a fault tree in the Open-PSA Model Exchange Format."""

import re
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ninefold.model.formats.cells import printable


def fault_tree_xml(title: str, remark: str, cuts: Sequence[Sequence[str]], chances: Mapping[str, float]) -> bytes:
    """An OR of ANDs. The format's names allow few characters, so each id stands whole in its event's label."""
    root = Element("opsa-mef")
    tree = SubElement(root, "define-fault-tree", name="service")
    _label(tree, remark)
    names = {key: f"e{number}_{re.sub('[^A-Za-z0-9]+', '_', key)[:40]}" for number, key in enumerate(chances, 1)}
    top = SubElement(tree, "define-gate", name="service_down")
    _label(top, title)
    if not cuts or not all(cuts):
        SubElement(top, "house-event", name="outcome")
        SubElement(SubElement(tree, "define-house-event", name="outcome"), "constant", value=str(bool(cuts)).lower())
    else:
        either = _connective(top, "or", len(cuts))
        for number, cut in enumerate(cuts, 1):
            SubElement(either, "gate", name=f"cut_{number}")
            both = _connective(SubElement(tree, "define-gate", name=f"cut_{number}"), "and", len(cut))
            both.extend([Element("basic-event", name=names[key]) for key in cut])
    for key, chance in chances.items():
        event = SubElement(tree, "define-basic-event", name=names[key])
        _label(event, key)
        SubElement(event, "float", value=repr(float(chance)))
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _label(element: Element, text: str) -> None:
    SubElement(element, "label").text = printable(text)


def _connective(gate: Element, tag: str, arguments: int) -> Element:
    """An "and" or an "or" takes at least two arguments; a single one stands directly in the gate."""
    return SubElement(gate, tag) if arguments > 1 else gate
