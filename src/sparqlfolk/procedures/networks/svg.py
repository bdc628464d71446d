"""The picture of a network as an SVG document."""

import math
import textwrap

from sparqlfolk.procedures.networks.marks import Mark
from sparqlfolk.procedures.networks.markup import DECLARATION, element, lines, text

_SIDE = 1000
_FONT_SIZES = 9, 26
_LETTER_WIDTH = 0.56


def svg(marks: list[Mark], title: str) -> str:
    """Members and communities have their names as tooltips; labels lie on top."""
    heaviest = max((mark.strength or 0 for mark in marks if mark.kind == "bridge"), default=1)
    labels = element(
        "g",
        lines([_label(mark) for mark in marks if mark.kind == "community" and mark.label]),
        font_family="sans-serif",
        font_weight=600,
        text_anchor="middle",
        fill="#1d2129",
        stroke="#fff",
        stroke_linejoin="round",
        paint_order="stroke",
    )
    children = [
        element("title", text(title)),
        element("rect", width=_SIDE, height=_SIDE, fill="#fff"),
        *(_shape(mark, heaviest) for mark in marks),
        labels,
    ]
    size = {"viewBox": f"0 0 {_SIDE} {_SIDE}", "width": _SIDE, "height": _SIDE}
    picture = element("svg", lines(children), xmlns="http://www.w3.org/2000/svg", **size)
    return f"{DECLARATION}\n{picture}\n"


def _shape(mark: Mark, heaviest: float) -> str:
    x, y = _pixels(mark.x), _pixels(mark.y)
    if mark.strength is not None:
        width, opacity = (0.7, 0.3) if mark.community else (0.5, 0.12)
        if mark.kind == "bridge":
            width = round(1 + 15 * math.sqrt(mark.strength / heaviest), 1)
        ends = {"x1": x, "y1": y, "x2": _pixels(mark.x2), "y2": _pixels(mark.y2)}
        return element("line", **ends, stroke=mark.colour, stroke_width=width, opacity=opacity)
    circle = {"cx": x, "cy": y, "r": _pixels(mark.radius)}
    if mark.kind == "member":
        return element(
            "circle", element("title", text(mark.label or "")), **circle, fill=mark.colour
        )
    tooltip = element("title", text(f"{mark.label or 'No label'} ({mark.size:,})"))
    return element("circle", tooltip, **circle, fill=_tint(mark.colour), stroke=mark.colour)


def _label(disc: Mark) -> str:
    """A label in the middle of its disc, wrapped to about its width."""
    smallest, largest = _FONT_SIZES
    size = round(min(max(_pixels(disc.radius) / 4, smallest), largest))
    width = max(int(2.2 * _pixels(disc.radius) / (size * _LETTER_WIDTH)), 12)
    rows = textwrap.wrap(disc.label or "", width, max_lines=3, placeholder="…")
    top = _pixels(disc.y) + size * (0.85 - len(rows) / 2)
    spans = (
        element("tspan", text(row), x=_pixels(disc.x), y=round(top + size * number, 1))
        for number, row in enumerate(rows)
    )
    return element("text", *spans, font_size=size, stroke_width=size / 4)


def _tint(colour: str) -> str:
    """An opaque pale shade, so that bridges end at the rim of a disc."""
    return "#" + "".join(f"{255 - (255 - part) // 9:02x}" for part in bytes.fromhex(colour[1:]))


def _pixels(length: float | None) -> float:
    return round((length or 0) * _SIDE, 1)
