"""Draws speed-ups as bars on a logarithmic axis, in SVG: wins to the right, losses to the left."""

import math
from html import escape
from itertools import groupby

from results import Result

# The sets in which the rivals are other solvers, on one large problem a row.
TITLES = {
    "applied": "Applications",
    "more": "More min-cost applications",
    "generated": "Generated",
    "shapes": "Other shapes",
    "real": "Doubles, from a graph",
    "matrix": "From a matrix",
}
TICKS = (0.2, 0.5, 1, 2, 5, 10, 20, 50)
LEFT, AXIS, COLUMN, PITCH, TOP = 150, 240, 480, 16, 62


def place(ratio: float) -> float:
    share = math.log(max(ratio, TICKS[0]) / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])
    return round(LEFT + AXIS * min(share, 1), 1)


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}"{style and " "}{style}>{words}</text>'


def axis(bottom: int) -> list[str]:
    parts = []
    for tick in TICKS:
        x, colour = place(tick), "#333" if tick == 1 else "#e4e4e4"
        parts.append(f'<path d="M{x} {TOP - 6}V{bottom}" stroke="{colour}"/>')
        parts += [text(x, y, f"{tick}x", 'text-anchor="middle"') for y in (TOP - 12, bottom + 14)]
    return parts


def bar(result: Result, y: int) -> list[str]:
    row, speed_up = result.row, result.speed_up()
    name = row.name if row.group not in ("graphs", "files") else f"{row.routine} {row.name}"
    label = text(LEFT - 8, y + 10, name, 'text-anchor="end"')
    if speed_up is None:
        return [label, text(place(1) + 5, y + 10, "nobody finished")]
    start, end = sorted([place(1), place(speed_up.ratio)])
    colour = "#2471a3" if speed_up.ratio >= 1 else "#c0392b"
    figure = f'<tspan fill="{colour}">{escape(str(speed_up))}</tspan> {speed_up.peer}'
    return [
        label,
        f'<rect x="{start}" y="{y}" width="{end - start:.1f}" height="12" fill="{colour}"/>',
        text(end + 5, y + 10, figure, 'fill="#666"'),
    ]


def column(results: list[Result]) -> tuple[list[str], int]:
    """Its parts, and its bottom."""
    parts, y = [], TOP
    for set_name, members in groupby(results, lambda result: result.row.set):
        parts.append(text(12, y + 14, TITLES[set_name], 'font-weight="bold"'))
        y += PITCH + 6
        for result in members:
            parts += bar(result, y)
            y += PITCH
    return axis(y) + parts, y


def draw(results: list[Result]) -> str:
    raced = [each for name in TITLES for each in results if each.row.set == name and each.peers]
    applications = [each for each in raced if each.row.set in ("applied", "more")]
    columns = [column(half) for half in (applications, raced[len(applications) :]) if half]
    width = COLUMN * max(len(columns), 1) + 40
    height = max((bottom for _, bottom in columns), default=TOP) + 26
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        ' font-family="sans-serif" font-size="11">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(12, 24, "Speed-up over the fastest peer of each row", 'font-size="15"'),
    ]
    for index, (drawing, _) in enumerate(columns):
        parts += [f'<g transform="translate({index * COLUMN})">', *drawing, "</g>"]
    return "\n".join([*parts, "</svg>\n"])
