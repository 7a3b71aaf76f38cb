"""Opening hours as people write them: `Mo-Fr 9:00-12:00, 14:00-17:00; Sa 9-11`, `Po-Pá 8-16`."""

import re
from collections.abc import Iterable, Set
from contextlib import suppress

from dispatch_app.model import Window
from dispatch_app.model.hours import DAY_MIN, OpeningHours, joined
from dispatch_app.wording import Fact, kind_of
from dispatch_app.wording.folding import folded
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.values import names, times, weekdays, windows
from dispatch_app.workbook.values.errors import BadValue
from dispatch_app.workbook.values.numbers import plain

_LONGEST_TEXT = 500
_LONGEST_NIGHT_MIN = 14 * 60
_ALWAYS = "24/7, 24h, nonstop, always, always open, stale, nepretrzite, durchgehend, immer, rund um die uhr"
_SHUT = r"closed|off|zavreno|zatvorene|geschlossen|ruhetag"
_TIME = r"\d\d?(?:[:.]?\d\d){0,2}(?: ?(?:hodin|hod|h|uhr|[ap]\.?m)\b\.?)?"
_SPAN = rf"(?:(?:from|od|von) )?{_TIME} ?(?:-|to|until|till|do|az|bis) ?{_TIME}"
_HOURS = re.compile(rf"({_SPAN}(?: ?(?:[,;/&+]|and|a|und)? ?{_SPAN})*|\b(?:{_SHUT})\b)")
_PUNCTUATION = " ,;:.|/"


def read(cell: Cell, languages: Set[str] = frozenset()) -> OpeningHours:
    """Returns each weekday's windows. A day that is not named is closed, and the last rule for a day holds.

    Hours with no days hold on every day. `languages` settles `So`, as it does for weekdays.
    """
    if names.is_among(shown(cell), _ALWAYS):
        return ((Window(0.0, DAY_MIN),),) * 7
    with suppress(BadValue):
        daily = _windows(cell)
        return (joined(daily),) * 7 if daily else ()
    try:
        rules = _rules(cell)
        spoken = weekdays.languages_of(days for days, _ in rules)
        week: list[tuple[Window, ...]] = [()] * 7
        earlier = None
        for named, hours in rules:
            days = weekdays.read(named, (spoken & languages) or spoken) if named else weekdays.WEEK
            for day in days:
                week[day] = joined([*(week[day] if days == earlier and hours else ()), *hours])
            earlier = days
    except BadValue as error:
        is_doubt = kind_of(error.fault) == "value.two_weekdays"
        raise error if is_doubt else BadValue(Fact("value.not_opening_hours")) from None
    if not any(week):
        raise BadValue(Fact("value.not_opening_hours"))
    return tuple(week)


def named_days(cells: Iterable[Cell]) -> list[str]:
    """Returns the parts of these cells that name weekdays, which tell the language of their column."""
    return [part for cell in cells for part in _parts(cell)[::2] if part]


def written(week: OpeningHours) -> str:
    """Returns the hours with the weekdays of the present language, so that they read back in any."""
    days_with: dict[tuple[Window, ...], set[int]] = {}
    for day, hours in enumerate(week):
        if hours:
            days_with.setdefault(hours, set()).add(day)
    return "; ".join(
        f"{weekdays.written(days)} {windows.written(map(_by_the_clock, hours))}"
        for hours, days in days_with.items()
    )


def _parts(cell: Cell) -> list[str]:
    """Returns the weekdays and the hours in turn, and last what follows the last hours."""
    lines = shown(cell)[:_LONGEST_TEXT].replace("\n", "; ")
    return [part.strip(_PUNCTUATION) for part in _HOURS.split(folded(plain(lines)))]


def _rules(cell: Cell) -> list[tuple[str, tuple[Window, ...]]]:
    *parts, rest = _parts(cell)
    if rest or not isinstance(cell, str) or len(cell) > _LONGEST_TEXT or not all(parts[2::2]):
        raise BadValue(Fact("value.not_opening_hours"))
    return [(days, _hours(hours)) for days, hours in zip(parts[::2], parts[1::2], strict=True)]


def _hours(typed: str) -> tuple[Window, ...]:
    spans = ", ".join(span.replace("az", "-") for span in re.findall(_SPAN, typed))
    return _windows(spans) if spans else ()


def _windows(cell: Cell) -> tuple[Window, ...]:
    found = windows.read(cell, times.NO_HABITS)
    # Bare hours such as `1-5` are an afternoon for most firms, and a night for a bakery.
    is_doubtful = ":" not in shown(cell) and any(60 <= opens < closes <= 7 * 60 for opens, closes in found)
    if is_doubtful or any(isinstance(end, times.Dated) for window in found for end in window):
        raise BadValue(Fact("value.not_opening_hours"))
    return tuple(map(_overnight, found))


def _overnight(span: Window) -> Window:
    opens, closes = map(float, span)
    night = closes + DAY_MIN
    if opens == closes or (closes < opens and closes and night - opens > _LONGEST_NIGHT_MIN):
        raise BadValue(Fact("value.not_opening_hours"))
    return Window(opens, closes if opens < closes else night)


def _by_the_clock(window: Window) -> Window:
    is_night = DAY_MIN < window.closes <= window.opens + _LONGEST_NIGHT_MIN
    return Window(window.opens, window.closes - DAY_MIN) if is_night else window
