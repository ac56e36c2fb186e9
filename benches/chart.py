"""Draws speed-ups as bars on a logarithmic axis, in SVG."""

import math

LEFT, WIDTH, PITCH, TOP = 170, 420, 20, 46
TICKS = (0.5, 1, 2, 5, 10, 20, 50, 100, 200)


def place(ratio: float) -> float:
    share = math.log(max(ratio, TICKS[0]) / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])
    return round(LEFT + WIDTH * min(share, 1), 1)


def draw(bars: list[tuple[str, float, str]]) -> str:
    """Each bar is a row's name, our speed-up, and the peer it is over."""
    bottom = TOP + PITCH * len(bars)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{bottom + 28}"'
        ' font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="12" y="24" font-size="15">Speed-up over the fastest peer of each row</text>',
    ]
    for tick in TICKS:
        x, colour = place(tick), "#333" if tick == 1 else "#e4e4e4"
        parts.append(f'<path d="M{x} {TOP - 6}V{bottom}" stroke="{colour}"/>')
        parts.append(f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{tick}x</text>')
    for index, (name, ratio, peer) in enumerate(bars):
        y, (start, end) = TOP + PITCH * index, sorted([place(1), place(ratio)])
        colour = "#2471a3" if ratio >= 1 else "#c0392b"
        parts += [
            f'<text x="{LEFT - 8}" y="{y + 11}" text-anchor="end">{name}</text>',
            f'<rect x="{start}" y="{y}" width="{end - start:.1f}" height="14" fill="{colour}"/>',
            f'<text x="{end + 5}" y="{y + 11}">{ratio:.1f}x <tspan fill="#666">{peer}</tspan></text>',
        ]
    return "\n".join([*parts, "</svg>\n"])
