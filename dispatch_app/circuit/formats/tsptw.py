"""The López-Ibáñez-Blum matrix format and the da Silva-Urrutia coordinate format."""

from enum import StrEnum
from itertools import dropwhile

import numpy as np

from dispatch_app.circuit.formats.instance import Instance, plain, straight_lines
from dispatch_app.circuit.formats.source import LARGEST, Line, Source, is_number
from dispatch_app.wording import Fact

COORDINATE_FORMAT = "da Silva-Urrutia"
COLUMNS = "CUST NO.   XCOORD.   YCOORD.    DEMAND   READY TIME   DUE DATE   SERVICE TIME"
END_MARK = 999


class Distances(StrEnum):
    NEAREST = "nearest"
    FOUR_DECIMALS = "4dp"

    def between(self, points: np.ndarray) -> np.ndarray:
        exact = straight_lines(points)
        # The nudge keeps a distance such as 0.3 from being cut to 0.2999.
        return np.floor(exact + 0.5) if self is Distances.NEAREST else np.floor(exact * 1e4 + 1e-7) / 1e4


def looks_like_matrix(source: Source) -> bool:
    first = source.lines[0].text.split()
    return is_number(first[0]) and (len(first) != 7 or len(source.lines) == 1)


def read_matrix(source: Source) -> Instance:
    numbers = source.numbers(source.lines)
    size = source.node_count(numbers.lines[0], numbers.values[0])
    _check_rows(source, size)
    source.require_count(
        numbers, 1 + size * (size + 2), Fact("instance.whole_file", size=size), source.lines[-1].number
    )
    matrix, matrix_lines = (part[1 : 1 + size * size].reshape(size, size) for part in numbers)
    windows, window_lines = (part[1 + size * size :].reshape(size, 2) for part in numbers)
    distances = source.distances(matrix, matrix_lines)
    _check_windows(source, windows, window_lines[:, 0])
    return Instance(format="López-Ibáñez-Blum", distances=distances, windows=windows)


def _check_rows(source: Source, size: int) -> None:
    """Lines may break anywhere, but in a file with a line for each row a fault can be placed exactly."""
    if len(source.lines) == 1 + 2 * size and len(source.lines[0].text.split()) == 1:
        for index, line in enumerate(source.lines[1:]):
            expected, what = (
                (size, Fact("instance.matrix_row")) if index < size else (2, Fact("instance.window"))
            )
            source.require_count(source.numbers([line]), expected, what, line.number)


def _check_windows(source: Source, windows: np.ndarray, lines: np.ndarray) -> None:
    source.forbid(windows[:, 1] < windows[:, 0], lines, Fact("instance.window_reversed"))
    source.forbid(abs(windows[:, 0]) > LARGEST, lines, Fact("instance.opening_too_large", most=LARGEST))


def read_coordinates(source: Source, distances: Distances) -> Instance:
    body = list(dropwhile(_is_heading, source.lines))
    if not body:
        raise source.fault(source.lines[0].number, Fact("instance.unknown_format"))
    table = _node_rows(source, body)
    lines = np.array([line.number for line in body[: len(table)]])
    points, windows, service = table[:, 1:3], table[:, 4:6], table[:, 6]
    _check_windows(source, windows, lines)
    source.forbid(service < 0, lines, Fact("instance.negative_service"))
    source.forbid_huge(abs(table[:, [1, 2, 6]]).max(axis=1), lines)
    matrix = distances.between(points)
    return Instance(
        format=COORDINATE_FORMAT, distances=matrix, windows=windows, service=service, points=points
    )


def _is_heading(line: Line) -> bool:
    words = line.text.split()
    return "!!" in line.text or not (is_number(words[0]) or sum(map(is_number, words)) > 4)


def _node_rows(source: Source, body: list[Line]) -> np.ndarray:
    rows: list[np.ndarray] = []
    for line in body:
        numbers = source.numbers([line])
        what = Fact("instance.node_row")
        source.require_count(numbers, 7, what, line.number)
        number, expected = numbers.values[0], len(rows) + 1
        if rows and number == END_MARK and (expected != END_MARK or not numbers.values[1:].any()):
            if line is not body[-1]:
                raise source.fault(body[expected].number, Fact("instance.after_end", mark=END_MARK))
            return np.array(rows)
        if number != expected:
            raise source.fault(line.number, Fact("instance.out_of_order", node=expected, found=plain(number)))
        source.node_count(line.number, expected)
        rows.append(numbers.values)
    raise source.fault(body[-1].number, Fact("instance.no_end", mark=END_MARK))


def matrix_text(distances: np.ndarray, windows: np.ndarray, service: np.ndarray) -> str:
    """In this format a leg includes the service time at its start."""
    legs = distances + service[:, None]
    np.fill_diagonal(legs, 0)
    rows = [" ".join(map(plain, row)) for row in (*legs.tolist(), *windows.tolist())]
    note = [f"# Sum of service times: {plain(service.sum())}"] if service.any() else []
    return "\n".join([str(len(legs)), *rows, *note, ""])


def coordinate_text(name: str, points: np.ndarray, windows: np.ndarray, service: np.ndarray) -> str:
    table = [*np.column_stack([points, np.zeros(len(points)), windows, service]).tolist(), [0] * 6]
    numbers = [*range(1, len(points) + 1), END_MARK]
    rows = [
        f"{number:5}" + "".join(f" {value:10.2f}" for value in row)
        for number, row in zip(numbers, table, strict=True)
    ]
    return "\n".join([f"!! {name}", "", COLUMNS, "", *rows, ""])
