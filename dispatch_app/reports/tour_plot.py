"""A benchmark tour as an SVG picture."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path

import numpy as np

from dispatch_app.circuit.formats.instance import Instance, plain
from dispatch_app.files import replacing
from dispatch_app.reports.colours import OWN_FLEET, UNPLANNED
from dispatch_app.wording import tr

WIDTH, MARGIN, HEADING = 900, 70, 30
LETTER_WIDTH, LINE_HEIGHT = 6.8, 14
SHORTEST_LEG_WITH_ARROW = 16

Box = tuple[float, float, float, float]


def write_tour_plot(
    path: Path, instance: Instance, tour: Sequence[int], title: str, *, labels: bool, windows: bool
) -> None:
    is_schematic = instance.points is None
    points = _fit(_from_distances(instance.distances) if instance.points is None else instance.points)
    height = math.ceil(points[:, 1].max() + MARGIN)
    note = (
        tr("The file has no coordinates: positions are estimated from the distances.") if is_schematic else ""
    )
    shown_title = "".join(letter if letter.isprintable() else "?" for letter in title)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">',
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        f'<text x="20" y="28" font-size="16">{escape(shown_title)}</text>',
        f'<text x="20" y="46" fill="#555">{escape(note)}</text>',
        *_legs(points, tour),
        *(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3" fill="#222"/>' for x, y in points[1:]),
        f'<circle cx="{points[0, 0]:.1f}" cy="{points[0, 1]:.1f}" r="6" fill="{UNPLANNED}"/>',
        *_captions(points, [_caption(instance, node, labels, windows) for node in range(len(points))]),
        "</svg>\n",
    ]
    with replacing(path) as scratch:
        scratch.write_text("\n".join(parts), encoding="utf-8")


def _from_distances(distances: np.ndarray) -> np.ndarray:
    """Points whose distances resemble the matrix (classical multidimensional scaling)."""
    shorter_way = np.fmin(distances, distances.T)
    squares = np.nan_to_num(shorter_way, nan=np.nanmax(shorter_way, initial=0)) ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    spreads, axes = np.linalg.eigh(-centred / 2)
    widest = [-1, max(-2, -len(spreads))]
    return axes[:, widest] * np.sqrt(np.maximum(spreads[widest], 0))


def _fit(points: np.ndarray) -> np.ndarray:
    """Page positions, with y upwards and both axes at one scale."""
    extent = np.ptp(points, axis=0)
    scale = (WIDTH - 2 * MARGIN) / (extent.max() or 1)
    across = (points[:, 0] - points[:, 0].min() - extent[0] / 2) * scale + WIDTH / 2
    return np.column_stack([across, (points[:, 1].max() - points[:, 1]) * scale + MARGIN + HEADING])


def _legs(points: np.ndarray, tour: Sequence[int]) -> Iterator[str]:
    colour = OWN_FLEET
    corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in points[list(tour)])
    yield f'<polygon points="{corners}" fill="none" stroke="{colour}" stroke-width="1.4"/>'
    for tail, head in pairwise(points[[*tour, tour[0]]]):
        if math.dist(tail, head) >= SHORTEST_LEG_WITH_ARROW:
            (x, y), (across, down) = (tail + head) / 2, head - tail
            place = f"translate({x:.1f} {y:.1f}) rotate({math.degrees(math.atan2(down, across)):.0f})"
            yield f'<path d="M5 0L-4 4L-4 -4Z" fill="{colour}" transform="{place}"/>'


def _caption(instance: Instance, node: int, labels: bool, windows: bool) -> str:
    words = [str(node + 1)] if labels else []
    if windows and instance.windows is not None:
        words.append(f"[{', '.join(plain(time) for time in instance.windows[node])}]")
    return " ".join(words)


def _captions(points: np.ndarray, captions: list[str]) -> Iterator[str]:
    """Each caption on the side of its node where it covers the fewest nodes and captions."""
    taken: list[Box] = [(x - 4, y - 4, x + 4, y + 4) for x, y in points.tolist()]
    for (x, y), caption in zip(points.tolist(), captions, strict=True):
        if not caption:
            continue
        width = LETTER_WIDTH * len(caption)
        sides = [
            (left, top, left + width, top + LINE_HEIGHT)
            for top in (y - LINE_HEIGHT - 4, y + 4, y - LINE_HEIGHT / 2)
            for left in (x + 6, x - 6 - width)
        ]
        taken.append(box := min(sides, key=lambda side: _clashes(side, taken)))
        size = f'width="{width:.1f}" height="{LINE_HEIGHT}"'
        yield f'<rect x="{box[0]:.1f}" y="{box[1]:.1f}" {size} fill="white" fill-opacity="0.75"/>'
        yield f'<text x="{box[0]:.1f}" y="{box[3] - 3:.1f}">{caption}</text>'


def _clashes(box: Box, others: list[Box]) -> float:
    left, top, right, bottom = box
    if left < 0 or right > WIDTH:
        return math.inf
    return sum(
        left < other[2] and other[0] < right and top < other[3] and other[1] < bottom for other in others
    )
