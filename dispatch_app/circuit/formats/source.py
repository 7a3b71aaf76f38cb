"""A text file whose faults are reported with their line."""

import codecs
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from dispatch_app.circuit.problem import MOST_NODES
from dispatch_app.model.errors import InputError
from dispatch_app.wording import Fact
from dispatch_app.wording.facts import located

# Beyond this, sums of costs or times would lose their decimals.
LARGEST = 1e12


class Line(NamedTuple):
    number: int
    text: str


class Numbers(NamedTuple):
    values: np.ndarray
    lines: np.ndarray  # where each value stands


def is_number(word: str) -> bool:
    try:
        return math.isfinite(float(word))
    except ValueError:
        return False


@dataclass(frozen=True)
class Source:
    path: Path
    text: str
    lines: list[Line]  # all but the blank ones and `#` comments; never empty

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise InputError(
                Fact("instance.unreadable", file=str(path), cause=error.strerror or str(error))
            ) from error
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
        if "\0" in text:
            raise _refusal(path, 1, Fact("instance.not_text"))
        stripped = (Line(number, line.strip()) for number, line in enumerate(text.splitlines(), 1))
        lines = [line for line in stripped if line.text and not line.text.startswith("#")]
        if not lines:
            raise _refusal(path, 1, Fact("instance.empty"))
        return cls(path, text, lines)

    def fault(self, line: int, what: Fact) -> InputError:
        return _refusal(self.path, line, what)

    def numbers(self, lines: Sequence[Line]) -> Numbers:
        """All the numbers on some lines, wherever the lines break."""
        rows = [self.row(line) for line in lines]
        places = np.repeat([line.number for line in lines], np.array([len(row) for row in rows], int))
        return Numbers(np.concatenate([[], *rows]), places)

    def row(self, line: Line) -> np.ndarray:
        words = line.text.split()
        try:
            values = np.array(words, float)
            if np.isfinite(values).all():
                return values
        except ValueError:
            pass
        word = next((word for word in words if not is_number(word)), line.text)
        raise self.fault(line.number, Fact("instance.not_a_number", word=word[:30]))

    def node_count(self, line: int, value: float) -> int:
        if value != int(value) or not 1 <= value <= MOST_NODES:
            raise self.fault(line, Fact("instance.size", most=MOST_NODES))
        return int(value)

    def require_count(self, numbers: Numbers, count: int, part: Fact, last_line: int) -> None:
        found = len(numbers.values)
        if found < count:
            raise self.fault(last_line, Fact("instance.too_few", part=part, wanted=count, found=found))
        if found > count:
            raise self.fault(numbers.lines[count], Fact("instance.too_many", part=part, wanted=count))

    def forbid(self, wrong: np.ndarray, lines: np.ndarray, what: Fact) -> None:
        """Refuse the first value that is marked wrong."""
        if wrong.any():
            raise self.fault(lines[wrong].min(), what)

    def forbid_huge(self, values: np.ndarray, lines: np.ndarray) -> None:
        self.forbid(abs(values) > LARGEST, lines, Fact("instance.too_large", most=LARGEST))

    def distances(self, matrix: np.ndarray, lines: np.ndarray) -> np.ndarray:
        """The matrix without its diagonal, which files fill with anything."""
        matrix = np.where(np.eye(len(matrix), dtype=bool), 0, matrix)
        self.forbid(matrix < 0, lines, Fact("instance.negative_distance"))
        self.forbid(matrix > LARGEST, lines, Fact("instance.distance_too_large", most=LARGEST))
        return matrix


def _refusal(path: Path, line: int, what: Fact) -> InputError:
    return InputError(located(what, Fact("instance.line", file=str(path), line=int(line))))
