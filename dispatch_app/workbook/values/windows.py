"""Spans of time that are written in one cell."""

import datetime as dt
import math
import re
from collections.abc import Iterable
from contextlib import suppress

from dispatch_app.model import Window
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.values import dates, names, times
from dispatch_app.workbook.values.errors import BadValue
from dispatch_app.workbook.values.numbers import plain
from dispatch_app.workbook.values.times import NOON, Habits

_RANGE_JOINT = re.compile(r" ?(?:-|\b(?:to|until|till|do|až|bis)\b) ?")
_OPENING = re.compile(r"(?:from|after|od|po|ab|von|nach|>=?) ?(?=\d)")
_CLOSING = re.compile(
    r"(?:by|before|latest|deadline:?|před|pred|nejpozději(?: do| v)?|vor|(?:bis )?spätestens|<=?)"
    r" ?(?=\d|noon)"
)
_WINDOW_JOINT = re.compile(r" ?(?:[;/&+]|, |(?<=[:.]\d\d),|,(?=\d\d?[-:.])|\b(?:and|or|a|nebo|und|oder) )\s*")
_STAMPS_JOINT = re.compile(r" ?(?:[-/]| (?:to|until|do|až|bis) ) ?")
_DATE_FIRST = re.compile(r"(\D{0,12}\d{1,4}[./-] ?\d\d?[./-] ?\d{2,4}),? (.+)")
_WITHOUT_COLONS = re.compile(r"([012]\d)([0-5]\d) ?- ?([012]\d)([0-5]\d)")
_TWELVE_HOUR = re.compile(r"(?:[1-9]|1[012])(?:[:.][0-5]\d)?")
_CLAUSE_JOINT = re.compile(r"[;!()\n]|[,.] (?!\d)|(?<=[^\W\d]{4}), ")
_HOUR = r"(?:[01]?\d|2[0-4])(?:[:.][0-5]\d)?(?![\d/]|[.,:]\d|\. \d)(?: ?(?:hodin|hod|h|uhr|[ap]m)\b)?"
_SPAN = (
    rf"(?:(?:from|od|von|ab) )?{_HOUR} ?(?:-|to|until|till|do|až|bis) ?{_HOUR}"
    rf"|(?:from|after|by|before|until|till|od|po|do|před|ab|nach|bis|vor) {_HOUR}"
)
_HOURS_IN_WORDS = re.compile(rf"(?<![\w/.:-])(?:{_SPAN})(?:(?:,| and| a| und) (?:{_SPAN}))?(?![\w-])")
_EARLIEST, _LATEST = 5 * 60, 22 * 60
_IN_WORDS = {
    "all day, any time, cely den, kdykoli, kdykoliv, kedykolvek, ganztags, ganztagig, jederzeit": (),
    "morning, am, rano, dopoledne, dopoludnia, vormittag, vormittags": (Window(closes=NOON),),
    "afternoon, pm, odpoledne, popoludni, nachmittag, nachmittags": (Window(opens=NOON),),
}


class Afternoon(float):
    """A time past noon, written as the 12-hour clock has it but with no pm: the 1 of `11-1`."""


def read(cell: Cell, known: Habits) -> tuple[Window, ...]:
    """`8-12`, `from 13:00` or `8:00-11:30, 13:00-16:00`, also with a date. An end may precede its start."""
    if isinstance(cell, dt.datetime) and cell.time() == dt.time():
        raise BadValue(Fact("value.date_for_span"))
    typed = plain(shown(cell)).lower()
    for words, meant in _IN_WORDS.items():
        if names.bare(typed) in names.spellings(words):
            return meant
    try:
        return _between_stamps(typed, known) or _on_a_date(typed, known) or _windows(typed)
    except BadValue:
        raise BadValue(Fact("value.not_a_span")) from None


def within(note: str) -> list[tuple[str, tuple[Window, ...]]]:
    """Returns each clause of a note that names times of day, without those, and the windows they may be."""
    found = []
    for clause in _CLAUSE_JOINT.split(plain(note[:1000]).lower()):
        if match := _HOURS_IN_WORDS.search(clause):
            spans = match[0].strip()
            rest = f"{clause[: match.start()]} {clause[match.end() :]}"
            is_marked = re.search(r"\d[:.]\d\d|\d ?(?:h|hod|hodin|uhr|[ap]m)\b", spans)
            with suppress(BadValue):
                meant = _windows(spans)
                # Bare figures are as often a count, as in "2-3 pallets".
                if is_marked or all(_EARLIEST <= opens < closes <= _LATEST for opens, closes in meant):
                    found.append((rest, meant))
    return found


def written(windows: Iterable[Window]) -> str:
    """Returns the windows as a text that reads back in any language."""
    ends = (
        [f"{int(end // 60):02}:{int(end % 60):02}" if math.isfinite(end) else "" for end in w]
        for w in windows
    )
    return ", ".join(map("-".join, ends))


def _between_stamps(typed: str, known: Habits) -> tuple[Window, ...]:
    for joint in _STAMPS_JOINT.finditer(typed[:100]):
        ends = (typed[: joint.start()], typed[joint.end() :])
        if all(times.stamp(end, known.day_first) is not None for end in ends):
            return (Window(*(times.minutes(end, known) for end in ends)),)
    return ()


def _on_a_date(typed: str, known: Habits) -> tuple[Window, ...]:
    if match := _DATE_FIRST.fullmatch(typed):
        with suppress(BadValue):
            day = dates.date(match[1], known.day_first)
            return tuple(
                Window(*(times.on_day(day, end, known) if math.isfinite(end) else end for end in window))
                for window in _windows(match[2])
            )
    return ()


def _windows(typed: str) -> tuple[Window, ...]:
    found: list[Window] = []
    for part in _WINDOW_JOINT.split(_WITHOUT_COLONS.sub(r"\1:\2-\3:\4", typed)):
        found.append(_window(part, found[-1].closes if found else 0))
    return tuple(found)


def _window(typed: str, earlier: float) -> Window:
    if closing := _CLOSING.match(typed):
        return Window(closes=times.clock_minutes(typed[closing.end() :]))
    opening = _OPENING.match(typed)
    match _RANGE_JOINT.split(typed[opening.end() :] if opening else typed):
        case [first] if opening:
            return Window(opens=times.clock_minutes(first))
        case [first, ""]:
            return Window(opens=times.clock_minutes(first))
        case ["", last]:
            return Window(closes=times.clock_minutes(last))
        case [first, last]:
            return _range(first, last, earlier)
    raise BadValue(Fact("value.not_a_span"))


def _range(first: str, last: str, earlier: float) -> Window:
    """`earlier` is when the window before this one closes, as in `8-12, 1-5`."""
    opens, closes = times.clock_minutes(first), times.clock_minutes(last)
    if re.search(r"p\.? ?m", last) and "m" not in first and opens + NOON <= closes:
        return Window(opens + NOON, closes)
    if _TWELVE_HOUR.fullmatch(last) and _TWELVE_HOUR.fullmatch(re.sub(r" ?a\.?m\.?$", "", first)):
        if closes < opens:
            return Window(opens, Afternoon(closes + NOON))
        if closes < earlier <= opens + NOON and opens < NOON / 2:
            return Window(Afternoon(opens + NOON), Afternoon(closes + NOON))
    return Window(opens, closes)
