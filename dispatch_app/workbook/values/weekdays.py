"""Days of the week as people write them: `Mon-Fri`, `Po, Čt`, `Mo/Do`."""

import itertools
import re
from collections.abc import Iterable, Set

from dispatch_app.model.settings import MONDAY_TO_FRIDAY
from dispatch_app.wording import Fact, text
from dispatch_app.wording.folding import folded
from dispatch_app.workbook.cells import Cell, shown
from dispatch_app.workbook.values import names
from dispatch_app.workbook.values.errors import BadValue

WEEK = frozenset(range(7))
_NAMES = {
    "en": "mo mon monday mondays, tu tue tues tuesday tuesdays, we wed weds wednesday wednesdays, "
    "th thu thur thurs thursday thursdays, fr fri friday fridays, sa sat saturday saturdays, "
    "su sun sunday sundays",
    "cs": "po pon pondeli pondelok, ut ute utery utorok, st str streda stredu stredy, "
    "ct ctv ctvrtek ctvrtka stvrtok, pa pat patek patku pi piatok, so sob sobota sobotu soboty, "
    "ne ned nedele nedeli nedela",
    "de": "mo mon montag montags, di die dienstag dienstags, mi mit mittwoch mittwochs, "
    "do don donnerstag donnerstags, fr fre freitag freitags, sa sam samstag samstags sonnabend, "
    "so son sonntag sonntags",
}
_DAYS = {
    code: {name: day for day, spelled in enumerate(week.split(",")) for name in spelled.split()}
    for code, week in _NAMES.items()
}
_THROUGH = {"en": {"to", "through", "thru", "till"}, "cs": {"az", "do"}, "de": {"bis"}}
_FILLERS = {"and", "or", "on", "from", "only", "a", "v", "ve", "od", "jen", "pouze", "und", "von", "nur"}
_WHOLE = {
    WEEK: "all, any, daily, every day, all days, denne, kazdy den, vsechny, taglich, jeden tag, alle",
    MONDAY_TO_FRIDAY: "weekdays, working days, workdays, pracovni dny, vsedni dny, wochentags",
    WEEK - MONDAY_TO_FRIDAY: "weekend, weekends, vikend, vikendy, wochenende",
}


def read(cell: Cell, languages: Set[str] = frozenset()) -> frozenset[int]:
    """With 0 for Monday. `languages` settles `So`, which is a Czech Saturday and a German Sunday."""
    found = _readings(cell)
    likely = {days for code, days in found.items() if code in languages} or set(found.values())
    if len(likely) != 1:
        raise BadValue(Fact("value.two_weekdays" if likely else "value.not_weekdays"))
    return likely.pop()


def are_named(cell: Cell) -> bool:
    """Returns whether the cell names weekdays in some language."""
    return bool(_readings(cell))


def languages_of(cells: Iterable[Cell]) -> frozenset[str]:
    """Those in which all of a column's weekdays can be read."""
    return frozenset(_NAMES).intersection(*filter(None, map(_readings, set(map(shown, cells)))))


def written(days: Set[int]) -> str:
    """In the present language, so that it reads back in any."""
    runs = (
        [day for _, day in run]
        for _, run in itertools.groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0])
    )
    short = ", ".join(
        f"{text.day_name(run[0])}-{text.day_name(run[-1])}"
        if len(run) > 2
        else ", ".join(map(text.day_name, run))
        for run in runs
    )
    return text.day_name(min(days), "wide") if len(set(_readings(short).values())) > 1 else short


def _readings(cell: Cell) -> dict[str, frozenset[int]]:
    typed = shown(cell)[:200]
    for whole, entries in _WHOLE.items():
        if names.bare(typed) in names.spellings(entries):
            return dict.fromkeys(_NAMES, whole)
    words = re.findall(r"\w+|-", re.sub(r"[-–—]+|\.\.+", "-", folded(typed)))
    words = [word for word in words if word not in _FILLERS]
    return {code: days for code in _NAMES if (days := _days_in(words, code))}


def _days_in(words: list[str], language: str) -> frozenset[int] | None:
    """A hyphen between two days is a span. Between more, as in `Mon-Wed-Fri`, it only parts them."""
    chains: list[list[int]] = []
    is_joined = False
    for word in words:
        if (day := _DAYS[language].get(word)) is not None:
            chains.append([*chains.pop(), day] if is_joined else [day])
        elif is_joined or not chains or (word != "-" and word not in _THROUGH[language]):
            return None
        is_joined = day is None
    days = (day for chain in chains for day in (_span(*chain) if len(chain) == 2 else chain))
    return None if is_joined else frozenset(days)


def _span(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
