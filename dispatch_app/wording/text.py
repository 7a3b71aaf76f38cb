"""Numbers, money, times, dates and loads as the present language writes them."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Literal

from dispatch_app.wording.languages import ENGLISH, MARKED, catalogue, language

if TYPE_CHECKING:
    from babel import Locale

LOAD_UNITS = ("kg", "m3", "pallets")
TITLE_CONTEXT = "in a workbook"


def number(value: float, decimals: int = 1) -> str:
    """`1,400` or `29.5`: no trailing zeros."""
    digits = _digits(value, decimals)
    return _local(digits.rstrip("0").rstrip(".") if decimals else digits)


def exact(value: float) -> str:
    """`14422` or `390.0784`: with no groups of digits, as benchmark results are published."""
    return _local(_digits(value, 6).replace(",", "").rstrip("0").rstrip("."))


def fixed(value: float, decimals: int) -> str:
    """`29.50`: for columns, whose decimal marks line up."""
    return _local(_digits(value, decimals))


def money(amount: float, currency: str = "") -> str:
    """`1,250 CZK` or `1 851,70 Kč`."""
    return f"{_local(_digits(amount, 2).removesuffix('.00'))} {currency_sign(currency)}".rstrip()


def amounts(by_currency: Mapping[str, float]) -> str:
    """`1,250 CZK + 100 EUR`, or an empty text if there is no amount."""
    return " + ".join(money(amount, currency) for currency, amount in by_currency.items())


def currency_sign(currency: str) -> str:
    """English shows the code, such as `CZK`, and other languages their own sign for it."""
    return currency if _is_english() else _locale(language()).currency_symbols.get(currency, currency)


def decimal_mark() -> str:
    return _local(".")


def clock(minutes: float) -> str:
    """`08:05`, or `01:00 next day`."""
    days, minute = divmod(round(minutes), 1440)
    time = f"{minute // 60:02}:{minute % 60:02}"
    if not days:
        return time
    message = catalogue().ngettext("{time} next day", "{time} {count} days later", days)
    return message.format(time=time, count=days)


def duration(minutes: float) -> str:
    """`45 min` or `2 h 05 min`."""
    hours, rest = divmod(round(minutes), 60)
    if hours:
        return catalogue().gettext("{hours} h {minutes} min").format(hours=hours, minutes=f"{rest:02}")
    return catalogue().gettext("{minutes} min").format(minutes=rest)


def date(day: dt.date) -> str:
    """`21 Dec 2026` or `21. 12. 2026`."""
    return _dated(day, catalogue().pgettext("date pattern", "d MMM y"))


def long_date(day: dt.date) -> str:
    """`Monday 21 December 2026`."""
    return _dated(day, catalogue().pgettext("date pattern", "EEEE d MMMM y"))


def day_name(day: int, width: Literal["abbreviated", "wide"] = "abbreviated") -> str:
    """With 0 for Monday."""
    return _dated(dt.date(2024, 1, 1 + day), "cccc" if width == "wide" else "ccc").rstrip(".").capitalize()


def weekday(day: dt.date) -> str:
    """`Monday`, as it stands alone. A sentence must not need it declined."""
    return _dated(day, _marked("cccc"))


def month(day: dt.date, *, short: bool = False) -> str:
    """`December 2026`, or `Dec`."""
    return _dated(day, _marked("LLL" if short else "LLLL y"))


def listing(names: Iterable[str], joint: str = "and") -> str:
    """`A, B and C`; the joint is `and` or `or`."""
    *rest, last = list(names) or [""]
    if not rest:
        return last
    message = catalogue().gettext("{names} or {last}" if joint == "or" else "{names} and {last}")
    return message.format(names=", ".join(rest), last=last)


def some(names: Sequence[str], limit: int = 8) -> str:
    """`A, B and C`, or `A, B and 12 more`."""
    if len(names) <= limit:
        return listing(names)
    rest = len(names) - limit
    message = catalogue().ngettext("{names} and {count} more", "{names} and {count} more", rest)
    return message.format(names=", ".join(names[:limit]), count=number(rest))


def title(name: str) -> str:
    """What a workbook calls one of our sheets, columns, settings or choices."""
    return catalogue().pgettext(TITLE_CONTEXT, name)


def quoted(words: str) -> str:
    return catalogue().gettext('"{words}"').format(words=words)


def dotted(*parts: str) -> str:
    """Separate facts on one line."""
    return " · ".join(filter(None, parts))


def amount(value: float, unit: str) -> str:
    """One part of a load; `unit` is a field of Load."""
    if unit != "pallets":
        return f"{number(value, 2)} {'m³' if unit == 'm3' else unit}"
    if value % 1:
        message = catalogue().pgettext("a fraction", "{count} pallets")
    else:
        message = catalogue().ngettext("{count} pallet", "{count} pallets", int(value))
    return message.format(count=number(value, 2))


def load(value: Sequence[float]) -> str:
    """`120 kg, 2 pallets`; parts that are zero or unlimited are left out."""
    parts = zip(value, LOAD_UNITS, strict=True)
    return ", ".join(amount(part, unit) for part, unit in parts if 0 < part < math.inf)


def windows(values: Iterable[Sequence[float]]) -> str:
    """`08:00–11:30, 13:00–16:00`, `from 08:00` or `until 12:00`; empty when open all day."""
    return ", ".join(_window(*window) for window in values if any(map(math.isfinite, window)))


def _window(opens: float, closes: float) -> str:
    if math.isinf(closes):
        return catalogue().gettext("from {time}").format(time=clock(opens))
    if math.isinf(opens):
        return catalogue().gettext("until {time}").format(time=clock(closes))
    return f"{clock(opens)}–{clock(closes)}"


def _digits(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def _local(digits: str) -> str:
    return digits if _is_english() else digits.translate(_separators(language()))


def _is_english() -> bool:
    return language() in (ENGLISH, MARKED)


@cache
def _separators(code: str) -> dict[int, str]:
    symbols = _locale(code).number_symbols["latn"]
    return {ord(","): symbols["group"], ord("."): symbols["decimal"]}


@cache
def _locale(code: str) -> "Locale":
    from babel import Locale

    return Locale.parse(ENGLISH if code == MARKED else code)


def _marked(pattern: str) -> str:
    """For a pattern that serves every language, and so is in no catalogue."""
    return f"⟦{pattern}⟧" if language() == MARKED else pattern


def _dated(day: dt.date, pattern: str) -> str:
    from babel.dates import format_date

    return format_date(day, pattern, _locale(language()))
