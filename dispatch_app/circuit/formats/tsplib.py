"""TSPLIB95 files of type TSP and ATSP."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dispatch_app.circuit.formats.instance import Instance, straight_lines
from dispatch_app.circuit.formats.source import Line, Source, is_number
from dispatch_app.wording import Fact

KEYWORD = re.compile(r"([A-Z][A-Z_]+)\s*(?::\s*(.*))?$")
OPENING = re.compile(r"(NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_\w+)\s*:|TOUR_SECTION")
KNOWN_SECTIONS = {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"}


class Entry(NamedTuple):
    line: int
    value: str
    body: list[Line]

    @property
    def last_line(self) -> int:
        return self.body[-1].number if self.body else self.line


def _nearest(values: np.ndarray) -> np.ndarray:
    return np.floor(values + 0.5)


def _on_the_globe(points: np.ndarray) -> np.ndarray:
    # Degrees.minutes, with the format's own values of pi and the Earth's radius.
    degrees = np.trunc(points)
    latitude, longitude = (3.141592 * (degrees + 5 * (points - degrees) / 3) / 180).T
    across = np.cos(longitude[:, None] - longitude)
    difference, total = np.cos(latitude[:, None] - latitude), np.cos(latitude[:, None] + latitude)
    cosine = 0.5 * ((1 + across) * difference - (1 - across) * total)
    return np.trunc(6378.388 * np.arccos(np.clip(cosine, -1, 1)) + 1)


def _offsets(points: np.ndarray) -> np.ndarray:
    return abs(points[:, None] - points)


METRICS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    **dict.fromkeys(("EUC_2D", "EUC_3D"), lambda points: _nearest(straight_lines(points))),
    **dict.fromkeys(("MAN_2D", "MAN_3D"), lambda points: _nearest(_offsets(points).sum(axis=2))),
    **dict.fromkeys(("MAX_2D", "MAX_3D"), lambda points: _nearest(_offsets(points).max(axis=2))),
    "CEIL_2D": lambda points: np.ceil(straight_lines(points)),
    "ATT": lambda points: np.ceil(np.sqrt((_offsets(points) ** 2).sum(axis=2) / 10)),
    "GEO": _on_the_globe,
}

# A triangle read by columns is the other triangle read by rows.
TRIANGLES: dict[str, Callable[[int], tuple[np.ndarray, ...]]] = {
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda size: np.triu_indices(size, 1)),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda size: np.tril_indices(size, -1)),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), np.triu_indices),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), np.tril_indices),
}


def looks_like_tsplib(source: Source) -> bool:
    return OPENING.match(source.lines[0].text) is not None


def read_entries(source: Source) -> dict[str, Entry]:
    """Each keyword with its value, and each section with its lines."""
    entries: dict[str, Entry] = {}
    section = None
    for line in source.lines:
        if line.text == "EOF":
            break
        if keyword := KEYWORD.match(line.text):
            if keyword[1] in entries and keyword[1] != "COMMENT":
                raise source.fault(line.number, Fact("instance.keyword_twice", keyword=keyword[1]))
            entries[keyword[1]] = entry = Entry(line.number, keyword[2] or "", [])
            section = entry if keyword[1].endswith("_SECTION") else None
        elif section:
            section.body.append(line)
        else:
            raise source.fault(line.number, Fact("instance.no_keyword"))
    return entries


def required(source: Source, entries: dict[str, Entry], keyword: str) -> Entry:
    if keyword not in entries:
        raise source.fault(source.lines[-1].number, Fact("instance.keyword_missing", keyword=keyword))
    return entries[keyword]


def read_tsplib(source: Source) -> Instance:
    entries = read_entries(source)
    _refuse_other_problems(source, entries)
    dimension, metric = (required(source, entries, key) for key in ("DIMENSION", "EDGE_WEIGHT_TYPE"))
    size = source.node_count(dimension.line, float(dimension.value) if is_number(dimension.value) else 0)
    if metric.value == "EXPLICIT":
        display = entries.get("DISPLAY_DATA_SECTION")
        shown = _points(source, display, size, 2) if display else None
        return Instance(format="TSPLIB", distances=_weights(source, entries, size), points=shown)
    if metric.value not in METRICS:
        what = Fact(
            "instance.unknown_value", keyword="EDGE_WEIGHT_TYPE", usual="EXPLICIT", known=tuple(METRICS)
        )
        raise source.fault(metric.line, what)
    axes = 3 if metric.value.endswith("3D") else 2
    points = _points(source, required(source, entries, "NODE_COORD_SECTION"), size, axes)
    shown = points[:, ::-1] if metric.value == "GEO" else points[:, :2]
    return Instance(format="TSPLIB", distances=METRICS[metric.value](points), points=shown)


def _refuse_other_problems(source: Source, entries: dict[str, Entry]) -> None:
    kind = entries.get("TYPE")
    if kind and kind.value.partition(" ")[0] not in ("TSP", "ATSP"):
        raise source.fault(kind.line, Fact("instance.unknown_type", word=kind.value))
    for keyword, entry in entries.items():
        if keyword.endswith("_SECTION") and keyword not in KNOWN_SECTIONS:
            raise source.fault(entry.line, Fact("instance.unsupported", keyword=keyword))


def _points(source: Source, section: Entry, size: int, axes: int) -> np.ndarray:
    points = np.full((size, axes), np.nan)
    for line in section.body:
        numbers = source.numbers([line])
        source.require_count(numbers, 1 + axes, Fact("instance.point"), line.number)
        source.forbid_huge(*numbers)
        node = numbers.values[0]
        if node != int(node) or not 1 <= node <= size:
            raise source.fault(line.number, Fact("instance.node_number", size=size))
        if not np.isnan(points[int(node) - 1, 0]):
            raise source.fault(line.number, Fact("instance.node_twice", node=int(node)))
        points[int(node) - 1] = numbers.values[1:]
    if len(section.body) < size:
        raise source.fault(
            section.last_line, Fact("instance.nodes_missing", found=len(section.body), size=size)
        )
    return points


def _weights(source: Source, entries: dict[str, Entry], size: int) -> np.ndarray:
    layout, section = (required(source, entries, f"EDGE_WEIGHT_{key}") for key in ("FORMAT", "SECTION"))
    if layout.value == "FULL_MATRIX":
        rows, columns = np.divmod(np.arange(size * size), size)
    elif layout.value in TRIANGLES:
        rows, columns = TRIANGLES[layout.value](size)
    else:
        what = Fact(
            "instance.unknown_value",
            keyword="EDGE_WEIGHT_FORMAT",
            usual="FULL_MATRIX",
            known=tuple(TRIANGLES),
        )
        raise source.fault(layout.line, what)
    numbers = source.numbers(section.body)
    source.require_count(numbers, len(rows), Fact("instance.matrix"), section.last_line)
    matrix, lines = np.zeros((size, size)), np.zeros((size, size), int)
    matrix[columns, rows], lines[columns, rows] = numbers
    matrix[rows, columns], lines[rows, columns] = numbers
    return source.distances(matrix, lines)
