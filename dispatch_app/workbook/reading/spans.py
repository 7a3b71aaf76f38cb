"""Windows and shifts, from two columns or from one."""

import math
import re

from dispatch_app.model import Window
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.reading.table import Record
from dispatch_app.workbook.values import brief, windows
from dispatch_app.workbook.values.times import DAY, NOON, Dated

_LONGEST_NIGHT_MIN = 14 * 60
_SMALL_HOURS = Window(60, 7 * 60)


def stated(record: Record, first: str, last: str, both: str) -> tuple[Window, ...]:
    """Returns the spans as they are written, so that an end may lie before its beginning."""
    if record.states(first, last) and record.values.get(both):
        record.refuse(both, Fact("value.two_spans", span=both, first=first, last=last))
    spans: tuple[Window, ...] = record.get(both, ())
    if record.states(first, last) or (not spans and (record.get(first) or record.get(last))):
        spans = (Window(record.get(first, -math.inf), record.get(last, math.inf)),)
    if any(isinstance(span.closes, windows.Afternoon) for span in spans):
        read = tuple((float(opens), float(closes)) for opens, closes in spans)
        record.table.remark(Fact("value.afternoon", name=both, value=brief(record.typed(both)), windows=read))
    return tuple(_by_day(span, record, (first, last, both)) for span in spans)


def overnight(span: Window, record: Record, name: str) -> Window:
    """Puts an end that lies before its beginning on the next day. It asks if they may be exchanged."""
    opens, closes = map(float, span)
    if isinstance(span.opens, Dated) and isinstance(span.closes, Dated):
        closes = opens - span.opens.clock + (span.closes.day - span.opens.day).days * DAY + span.closes.clock
    if closes >= opens:
        return Window(opens, closes)
    night = Window(opens, closes + DAY * math.ceil((opens - closes) / DAY))
    if night.closes - opens <= _LONGEST_NIGHT_MIN or night.closes == DAY:
        return night
    cause = Fact("doubt.overnight", opens=opens, closes=closes)
    topic = f"hours {windows.written([Window(opens, closes)])}"
    decided = record.table.decide(topic, cause, ("exchanged", "overnight"), [record.row], name, lasting=True)
    return Window(closes, opens) if decided == "exchanged" else night


def _by_day(span: Window, record: Record, columns: tuple[str, str, str]) -> Window:
    """Bare hours such as `1-3` are an afternoon for most firms, and a night for a bakery."""
    ends = [end for end in span if math.isfinite(end)]
    if not math.isfinite(span.closes) or not all(
        _SMALL_HOURS.opens <= end <= _SMALL_HOURS.closes for end in ends
    ):
        return span
    typed = "-".join(filter(None, (shown(record.typed(name)) for name in columns)))
    if not re.search(r"(?<![\d:.,])[1-7](?![\d:.,]| ?a)", typed.lower()) or isinstance(span.closes, Dated):
        return span
    name = next(name for name in columns if record.states(name))
    cause = Fact("doubt.small_hours", value=brief(typed))
    decided = record.table.decide(
        "small hours", cause, ("afternoon", "night"), [record.row], name, lasting=True
    )
    return Window(span.opens + NOON, span.closes + NOON) if decided == "afternoon" else span
