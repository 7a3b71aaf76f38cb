"""Numbers, times and loads as the planner reads them, the same in every message and report."""

import math
from collections.abc import Iterable

from dispatch_app.model.day import Load, Window


def number(value: float, decimals: int = 1) -> str:
    """`1,400` or `29.5`: no trailing zeros."""
    digits = f"{round(value, decimals) + 0.0:,.{decimals}f}"
    return digits.rstrip("0").rstrip(".") if decimals else digits


def money(amount: float, currency: str = "") -> str:
    """`1,250 CZK` or `29.50 CZK`."""
    return f"{round(amount, 2) + 0.0:,.2f}".removesuffix(".00") + f" {currency}".rstrip()


def clock(minutes: float) -> str:
    """`08:05`, or `01:00 next day`."""
    days, minute = divmod(round(minutes), 1440)
    later = {0: "", 1: " next day"}.get(days, f" {days} days later")
    return f"{minute // 60:02}:{minute % 60:02}{later}"


def duration(minutes: float) -> str:
    """`45 min` or `2 h 05 min`."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02} min" if hours else f"{rest} min"


def count(amount: int, noun: str) -> str:
    """`1 order` or `3 orders`."""
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Iterable[str], joint: str = "and") -> str:
    """`A, B and C`."""
    *rest, last = list(names) or [""]
    return f"{', '.join(rest)} {joint} {last}" if rest else last


def amount(value: float, unit: str) -> str:
    """One part of a load; `unit` is a field of Load."""
    shown = {"m3": "m³", "pallets": "pallet" if value == 1 else "pallets"}.get(unit, unit)
    return f"{number(value, 2)} {shown}"


def load(value: Load) -> str:
    """`120 kg, 2 pallets`; parts that are zero or unlimited are left out."""
    return ", ".join(amount(part, unit) for unit, part in value._asdict().items() if 0 < part < math.inf)


def windows(values: Iterable[Window]) -> str:
    """`08:00–11:30, 13:00–16:00`, `from 08:00` or `until 12:00`; empty when open all day."""
    return ", ".join(_window(window) for window in values if window != Window())


def _window(window: Window) -> str:
    if math.isinf(window.closes):
        return f"from {clock(window.opens)}"
    if math.isinf(window.opens):
        return f"until {clock(window.closes)}"
    return f"{clock(window.opens)}–{clock(window.closes)}"
