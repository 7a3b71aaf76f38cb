"""The units in which files state their amounts, and the currencies of their money."""

import re
from functools import cache

from dispatch_app.workbook.values import names

# By our unit, each unit's own name, how many of ours it makes, and its other spellings.
_UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "kg": {
        "kg": (1, "kgs, kilo, kilos, kilogram, kilograms, kilogramm"),
        "g": (0.001, "gr, gram, grams, gramm, gramy, gramu"),
        "t": (1000, "ton, tons, tonne, tonnes, tun, tuny, tunach, tonnen, toneladas"),
        "lb": (0.45359237, "lbs, pounds"),
        "oz": (0.028349523125, "ounces"),
    },
    "m3": {
        "m3": (1, "cbm"),
        "l": (0.001, "dm3, litres, liters, litry, liter, litros"),
        "cm3": (1e-6, ""),
        "ft3": (0.028316846592, "cuft, cft"),
    },
    "pallets": {"pallets": (1, "pallet, pal, palet, palety, paleta, palette, paletten, ks, pcs, stk")},
    "ldm": {"ldm": (1, "lm, lademeter, loading metres, loading meters")},
    "min": {
        "min": (1, "mins, minute, minutes, minut, minuty, minutach, minuten, minutos"),
        "s": (1 / 60, "sec, secs, seconds, sek, sekund, sekundy, sekunden, segundos"),
        "h": (60, "hr, hrs, hour, hours, hod, hodin, hodiny, std, stunden, horas"),
    },
    "km": {
        "km": (1, "kms, kilometres, kilometers"),
        "m": (0.001, "metres, meters, metry, meter, metros"),
        "mi": (1.609344, "miles"),
    },
    "cm": {"cm": (1, ""), "mm": (0.1, ""), "m": (100, ""), "inch": (2.54, "inches")},
    "%": {"%": (1, "")},
    "share": {"%": (0.01, "")},
    "north": {"n": (1, "deg, degrees"), "s": (-1, "")},
    "east": {"e": (1, "deg, degrees"), "w": (-1, "")},
    "time": {"h": (1, "hod, uhr, hh mm, h mm")},
}
_CODES = "AUD BGN BRL CAD CHF CNY CZK DKK EUR GBP HUF INR JPY MXN NOK NZD PLN RON RSD SEK TRY UAH USD ZAR"
_SIGNS = {"CZK": "kč, korun", "EUR": "€, euro, euros, eura", "GBP": "£", "USD": "$", "PLN": "zł", "HUF": "ft"}
_UNITS["money"] = {code: (1, _SIGNS.get(code, "")) for code in _CODES.split()}

MEASURED = ("kg", "m3", "min", "km", "cm")
"""Those of our units for which a bare figure could be in another."""


def of(ours: str) -> tuple[str, ...]:
    """Returns the units that measure the same as one of ours, with ours first."""
    return tuple(_UNITS.get(ours, ()))


def called(word: str, ours: str) -> str:
    """Returns the own name of the unit that this word means, or nothing if it measures something else."""
    return _by_spelling(ours).get(names.bare(word), "")


def factor(word: str, ours: str) -> float | None:
    """Returns how many of our unit make one of the unit that this word means."""
    return _UNITS[ours][unit][0] if (unit := called(word, ours)) else None


def within(header: str, ours: str) -> str:
    """Returns the last unit that a header names, as `t` in `Weight (t)`."""
    return next(filter(None, (called(word, ours) for word in names.words(header)[::-1])), "")


def is_unit(text: str) -> bool:
    """Returns whether a cell holds a unit alone, as those of a header's second row do."""
    return bool(re.fullmatch(r"°|[(\[].{1,8}[)\]]", text)) or any(called(text, ours) for ours in _UNITS)


def currency(text: str) -> str:
    """Returns the code of a currency. One that Dispatch does not know keeps the name that it was given."""
    return called(text, "money") or text.strip()


@cache
def _by_spelling(ours: str) -> dict[str, str]:
    known = _UNITS.get(ours, {}).items()
    return {word: unit for unit, (_, others) in known for word in names.spellings(f"{unit}, {others}")}
