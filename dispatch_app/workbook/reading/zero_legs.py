"""Legs of 0 km that were never worked out, and would make a far customer look next door."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from dispatch_app.model import MATRIX_SHEETS, Day, Matrix
from dispatch_app.wording import Fact
from dispatch_app.workbook.mapping import Doubt, MappedSheet, options
from dispatch_app.workbook.reading.findings import Findings

_MOST_MINUTES = 5
"""A leg that is rounded to 0 km may take this long."""
_MOST_KM, _MOST_SHARE = 3, 0.25
"""Two places at one spot are about equally far from others: within so many km, and this share of the way."""
_WITNESSES = 30


def with_checked_zeros(day: Day, sheets: Mapping[str, MappedSheet], findings: Findings) -> Day:
    """Asks about the zeros among today's places that take time, or that the other legs contradict."""
    matrices = dict(day.matrices)
    ends = (end for vehicle in day.vehicles for end in (vehicle.start_at, vehicle.end_at))
    today = dict.fromkeys([day.settings.depot, *(order.place for order in day.orders), *ends])
    for km_name, min_name in (MATRIX_SHEETS[:2], MATRIX_SHEETS[2:]):
        if km_name not in sheets or km_name not in matrices:
            continue
        places = [label for label in today if label in matrices[km_name]]
        if legs := _false_zeros(matrices[km_name], matrices.get(min_name), places):
            pairs = dict.fromkeys(tuple(sorted(leg)) for leg in legs[:100])
            cause = Fact(
                "doubt.zero_legs", legs=tuple(Fact("matrix.leg_between", one=a, other=b) for a, b in pairs)
            )
            doubt = Doubt(topic="legs of 0 km", options=options("no road", "same place"))
            if findings.decide(doubt, cause, sheets[km_name]) == "no road":
                matrices |= {
                    name: _without(matrices[name], legs) for name in {km_name, min_name} & {*matrices}
                }
    return replace(day, matrices=matrices) if matrices != day.matrices else day


def _false_zeros(km: Matrix, minutes: Matrix | None, places: list[str]) -> list[tuple[str, str]]:
    is_zero = km.between(places) == 0
    np.fill_diagonal(is_zero, False)
    origins, targets = np.nonzero(is_zero)
    if not origins.size:
        return []
    index = {label: number for number, label in enumerate(km.labels)}
    seen = km.values[[index[label] for label in places]][:, :: max(1, len(km.labels) // _WITNESSES)].astype(
        np.float32
    )
    is_false = (
        minutes.between(places)[origins, targets] > _MOST_MINUTES if minutes else np.zeros(origins.size, bool)
    )
    for start in range(0, origins.size, 100_000):
        one, other = seen[origins[start : start + 100_000]], seen[targets[start : start + 100_000]]
        is_witness = (one > 0) | (other > 0)
        differs = np.abs(one - other) > np.maximum(_MOST_KM, _MOST_SHARE * np.fmax(one, other))
        is_false[start : start + 100_000] |= 2 * differs.sum(axis=1) > is_witness.sum(axis=1)
    return [(places[a], places[b]) for a, b in zip(origins[is_false], targets[is_false], strict=True)]


def _without(matrix: Matrix, legs: list[tuple[str, str]]) -> Matrix:
    index, values = {label: number for number, label in enumerate(matrix.labels)}, matrix.values.copy()
    for origin, target in legs:
        if origin in index and target in index:
            values[index[origin], index[target]] = np.nan
    return Matrix(matrix.labels, values)
