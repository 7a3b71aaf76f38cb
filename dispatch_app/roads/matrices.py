"""A pair of matrices, km and minutes, as one table of legs."""

from collections.abc import Mapping, Sequence

import numpy as np

from dispatch_app.model import Matrix


def sheets(roads: str) -> tuple[str, str]:
    return f"{roads.capitalize()} km", f"{roads.capitalize()} min"


def has_pair(matrices: Mapping[str, Matrix], roads: str, labels: Sequence[str] = ()) -> bool:
    return all(
        sheet in matrices and all(label in matrices[sheet] for label in labels) for sheet in sheets(roads)
    )


def labels_of(matrices: Mapping[str, Matrix], roads: str) -> list[str]:
    return [*dict.fromkeys(label for s in sheets(roads) if s in matrices for label in matrices[s].labels)]


def table(matrices: Mapping[str, Matrix], roads: str, labels: Sequence[str]) -> np.ndarray:
    """By origin, target, and km or minutes; NaN where the matrices have nothing."""
    legs = np.full((len(labels), len(labels), 2), np.nan)
    for figure, sheet in enumerate(sheets(roads)):
        if sheet in matrices:
            legs[..., figure] = matrices[sheet].between(labels)
    legs[np.diag_indices(len(labels))] = 0.0
    return legs


def gaps(legs: np.ndarray) -> np.ndarray:
    return np.isnan(legs).any(axis=-1)


def cut_off(legs: np.ndarray) -> np.ndarray:
    """Which places no leg leads to, or none from."""
    without = gaps(legs) | np.eye(len(legs), dtype=bool)
    return (without.all(axis=0) | without.all(axis=1)) & (len(legs) > 1)


def as_sheets(roads: str, labels: Sequence[str], legs: np.ndarray) -> dict[str, Matrix]:
    return {sheet: Matrix(tuple(labels), legs[..., n].copy()) for n, sheet in enumerate(sheets(roads))}


def extended(
    matrices: Mapping[str, Matrix], roads: str, labels: Sequence[str], legs: np.ndarray
) -> dict[str, Matrix]:
    """The pair with these legs in it. It keeps its other places, and their order."""
    numbers = {label: n for n, label in enumerate(dict.fromkeys([*labels_of(matrices, roads), *labels]))}
    whole = table(matrices, roads, [*numbers])
    places = [numbers[label] for label in labels]
    whole[np.ix_(places, places)] = legs
    return as_sheets(roads, [*numbers], whole)
