"""Whose prices each row of a price list holds."""

import re
from collections.abc import Collection, Sequence
from pathlib import PurePath

from dispatch_app.wording import Fact, Text, say
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import TARIFF
from dispatch_app.workbook.mapping import Doubt, MappedSheet, Option
from dispatch_app.workbook.reading import Table
from dispatch_app.workbook.tariffs import notes
from dispatch_app.workbook.tariffs.zones import KEY
from dispatch_app.workbook.values import BadValue, names

NAMELESS = Fact("tariff.nameless")
"""One name in every language, and shown in the present one."""
Rows = dict[str, tuple[Text, list[int]]]
"""By the key of its name, each carrier's name and rows."""


def carrier_called(typed: Text) -> Text:
    return NAMELESS if names.bare(str(typed)) in names.titles("Carrier") else typed


def topic_of(mapped: MappedSheet) -> str:
    """Returns the topic of the question whose list this is. Next year's has the same title or file name."""
    titles = (notes.wording_of(note.text) for note in notes.notes_of(mapped) if note.row < mapped.row)
    known_by = next(filter(None, titles), "") or notes.wording_of(
        re.sub(r"\d", " ", PurePath(mapped.sheet.file).stem)
    )
    return f"carrier of {known_by}".strip()


def rows_by_carrier(table: Table, meant: Collection[str], stored: Sequence[Text], *, is_added: bool) -> Rows:
    """Returns each carrier's rows. A name holds for the rows below it too.

    `meant` are the carriers that the file's other tables name. A list that `is_added` to the stored ones
    must not replace one of them for want of a name.
    """
    found: Rows = {}
    name: Text = ""
    for row in table.rows:
        name = carrier_called(_carrier_in(table, row) or name or _of_the_list(table, meant, stored, is_added))
        key, others = names.id_key(name), (other for other, _ in found.values())
        # As a carrier of its own, a slip would lack the other's surcharges, and so look cheaper.
        if key not in found and (like := next((o for o in others if names.is_slip(str(name), str(o))), None)):
            cause = Fact("doubt.carrier_slip", name=name, other=like)
            answers = ("same carrier", "another carrier")
            if table.decide(f"carrier {name}", cause, answers, [row], "Carrier", lasting=True) == answers[0]:
                name, key = like, names.id_key(like)
        found.setdefault(key, (name, []))[1].append(row)
    return found


def _of_the_list(table: Table, meant: Collection[str], stored: Sequence[Text], is_added: bool) -> Text:
    topic = topic_of(table.mapped)
    if constant := table.constants.get("Carrier"):
        return str(constant)
    if len(meant) == 1:
        return min(meant)
    offered = tuple(Option(str(name), Fact("answer.new_prices", carrier=name)) for name in stored)
    is_known_again, cause = topic != "carrier of", Fact("doubt.whose_prices")
    doubt = Doubt(
        sheet=table.sheet.name, topic=topic, options=offered, typed=TARIFF["Carrier"], lasting=is_known_again
    )
    # For one day, a title must not part a list from the terms that are stored for the nameless carrier.
    is_named = topic in table.findings.answers or (table.is_answered(topic) and NAMELESS not in stored)
    if is_named or (is_added and stored):
        return table.findings.decide(doubt, cause, table.mapped) or NAMELESS
    table.findings.settle(cause, table.sheet, 0, 0, doubt, say(NAMELESS))
    return NAMELESS


def _carrier_in(table: Table, row: int) -> str | None:
    if (cell := table.cell(row, table.place.get("Carrier", 0))) is None:
        key = KEY.fullmatch(shown(table.cell(row, table.place.get("Postcode key", 0))))
        return key["carrier"] if key else None
    try:
        return values.label(cell)
    except BadValue as bad:
        table.findings.refuse(bad.about("Carrier", cell), table.sheet, row, table.place["Carrier"])
        return None
