"""Whether figures with no stated unit are plainly in ours. Where they are not, the planner is asked."""

import math
from collections.abc import Sequence
from statistics import median

from dispatch_app.model import Day
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import Field, Kind
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.values import countries, numbers, units

_LARGEST_LORRY_KG = 24_000
_USUAL: dict[str, tuple[float, float]] = {
    "Capacity kg": (50, 45_000),
    "Capacity m3": (0.2, 120),
    "Volume m3": (0, 30),
    "Collect m3": (0, 30),
    "Unit volume m3": (0, 3),
    "Service min": (1, 119),
    "Max km": (20, 2_000),
    "km": (0, 1_500),
    "min": (1, 1_200),
    "cm": (3, 300),
}
"""By field or else by unit, the range in which a typical figure lies."""
_USUAL_SPEEDS_KMH = (4, 200)
_UNITED_STATES = {"Latitude": (24, 50), "Longitude": (-125, -66)}


def of_column(
    mapped: MappedSheet, number: int, field: Field, figures: Sequence[float], day: Day | None
) -> str:
    """Returns the field's own unit if the figures fit it, and otherwise nothing."""
    is_answered = number in mapped.answered
    if not figures:
        return field.unit if is_answered or mapped.own_meaning(number) else ""
    least, most = _USUAL.get(field.name) or _USUAL.get(field.unit, (0, math.inf))
    if field.kind is Kind.LIMIT and field.unit == "min":
        least = 25
    is_plain = least <= median(figures) <= most
    if mapped.kind == "Orders" and field.unit == "kg":
        is_plain = _are_kg(mapped, figures, day, is_answered or field.name == "Unit weight kg")
    return field.unit if is_plain else ""


def of_legs(mapped: MappedSheet, field: Field, figures: Sequence[float]) -> str:
    """Returns a matrix's own unit if a typical leg, and the speed on it, fit that."""
    if not figures:
        return field.unit
    leg = median(figures)
    slowest, fastest = _USUAL_SPEEDS_KMH
    if (km := _typical_km(mapped, field)) and not slowest <= km / leg * 60 <= fastest:
        return ""
    return field.unit if leg <= _USUAL[field.unit][1] else ""


def _typical_km(mapped: MappedSheet, field: Field) -> float | None:
    number = mapped.column_of(field.name.replace(" min", " km")) if field.unit == "min" else None
    if not number or not (factor := units.factor(mapped.columns[number].unit, "km")):
        return None
    figures = [
        min(found.values()) for cell in mapped.cells(number) if (found := numbers.readings(shown(cell))[0])
    ]
    return factor * median([figure for figure in figures if figure > 0] or [0])


def _are_kg(mapped: MappedSheet, figures: Sequence[float], day: Day | None, is_lenient: bool) -> bool:
    capacities = [
        vehicle.capacity.kg for vehicle in (day.vehicles if day else ()) if vehicle.capacity.kg < math.inf
    ]
    largest = max(capacities, default=_LARGEST_LORRY_KG)
    if 3 * sum(figure > largest for figure in figures) > len(figures):
        return False
    may_be_tonnes = 1000 * max(figures) <= min(largest, _LARGEST_LORRY_KG) and any(
        figure % 1 for figure in figures
    )
    return (is_lenient or not may_be_tonnes) and not _is_american(mapped)


def _is_american(mapped: MappedSheet) -> bool:
    """Returns whether the orders go to a country that weighs in pounds."""
    if country := mapped.column_of("Country"):
        return {countries.code_of(shown(cell)) for cell in mapped.cells(country)} == {"US"}
    for name, (least, most) in _UNITED_STATES.items():
        cells = mapped.cells(number)[:1] if (number := mapped.column_of(name)) else []
        if not any(least < x < most for cell in cells for x in numbers.readings(shown(cell))[0].values()):
            return False
    return True
