"""Hours that a customer's note names, as in `rampa vzadu, 7-11 h`."""

from dispatch_app.model import Window
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import ORDERS
from dispatch_app.workbook.mapping import MappedSheet, Option
from dispatch_app.workbook.reading import spans
from dispatch_app.workbook.reading.table import Record
from dispatch_app.workbook.values import brief, times, windows

NO_WINDOW = "no window"


def topic_of(note: str) -> str:
    """Returns the topic under which a mapping keeps the answer about this note."""
    return f"hours in {' '.join(note.split())[:200]}"


def are_offered(mapped: MappedSheet) -> bool:
    """In our own layout, a planner who has the columns of a window has left them empty on purpose."""
    return not (mapped.is_ours and mapped.names & {"From", "Until", "Window"})


def noted(record: Record, notes: list[str]) -> tuple[Window, ...]:
    """Returns the windows that the planner has taken from these notes. Each note is asked about once."""
    for note in notes:
        if found := [window for _, named in windows.within(note) for window in named][:2]:
            offer = Option(windows.written(found), Fact("answer.window", windows=tuple(map(tuple, found))))
            cause = Fact("doubt.noted_hours", note=brief(note))
            decided = record.table.decide(
                topic_of(note),
                cause,
                (offer, NO_WINDOW),
                [record.row],
                "Notes",
                typed=ORDERS["Window"],
                lasting=True,
            )
            if decided and decided != NO_WINDOW:
                taken = windows.read(decided, times.NO_HABITS) if isinstance(decided, str) else decided
                record.table.remark(Fact("order.noted_hours", note=brief(note), windows=_plain(taken)))
                return tuple(spans.overnight(window, record, "Notes") for window in taken)
    return ()


def _plain(taken: tuple[Window, ...]) -> tuple[tuple[float, float], ...]:
    return tuple((float(opens), float(closes)) for opens, closes in taken)
