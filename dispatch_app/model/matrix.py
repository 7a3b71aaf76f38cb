"""The km or minutes between places."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

MATRIX_SHEETS = ("Shortest km", "Shortest min", "Fastest km", "Fastest min")


@dataclass(frozen=True, eq=False)
class Matrix:
    """Km or minutes from row to column. NaN stands for a leg with no road."""

    labels: tuple[str, ...]
    values: np.ndarray

    @cached_property
    def _index(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}

    def __contains__(self, label: str) -> bool:
        return label in self._index

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Matrix)
            and self.labels == other.labels
            and np.array_equal(self.values, other.values, equal_nan=True)
        )

    def leg(self, origin: str, target: str) -> float | None:
        row, column = self._index.get(origin), self._index.get(target)
        if row is None or column is None:
            return None
        value = 0.0 if row == column else float(self.values.item(row, column))
        return None if math.isnan(value) else value

    def between(self, labels: Sequence[str]) -> np.ndarray:
        """The legs among these places, in this order. An unknown label has no roads."""
        rows = np.array([self._index.get(label, -1) for label in labels], dtype=int)
        legs = self.values[np.ix_(rows, rows)].astype(float)
        legs[rows[:, None] == rows] = 0.0
        legs[rows < 0, :] = legs[:, rows < 0] = np.nan
        return legs
