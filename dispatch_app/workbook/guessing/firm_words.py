"""What a firm's own words plainly mean: its statuses, ways of delivery and of payment, and hours in notes."""

from dispatch_app.model import Day
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.fields import FIELDS, SETTINGS, Field, Kind
from dispatch_app.workbook.fields.orders import CASH_ON_DELIVERY, DELIVERY, DEPOT, OPEN, PAID
from dispatch_app.workbook.guessing import evidence, lexicon, vocabulary
from dispatch_app.workbook.mapping import MappedSheet
from dispatch_app.workbook.reading import noted_hours
from dispatch_app.workbook.values import names, windows, words

_MOST_VALUES = 200


def meant(mapped: MappedSheet, column: int, day: Day | None) -> dict[str, str]:
    """Returns our value for each of the column's own that has only one meaning."""
    field = FIELDS[mapped.kind][mapped.columns[column].field or ""]
    if not (field.offered or field.kind is Kind.WORDS or field.name == "Setting"):
        return {}
    cells = mapped.cells(column)
    if evidence.is_flag(cells) and field.kind is not Kind.YES_NO:
        return _of_flag(field, mapped.label(column), is_ours=bool(mapped.own_meaning(column)))
    carriers = (
        [str(carrier.name) for carrier in day.tariff.carriers] if day and field.name == "Delivery" else []
    )
    ours = [*SETTINGS] if field.name == "Setting" else [*field.offered, *carriers]
    theirs = [text for text in dict.fromkeys(map(shown, cells)) if not names.known_as(text, ours)]
    found = ((text, _meaning(text, field, ours, carriers)) for text in theirs[:_MOST_VALUES])
    return {text: meaning for text, meaning in found if meaning}


def hours_in_notes(mapped: MappedSheet) -> dict[str, str]:
    """Returns the answer for each note that plainly says when a customer takes deliveries."""
    if not noted_hours.are_offered(mapped):
        return {}
    columns = (number for number, column in mapped.columns.items() if column.field == "Notes")
    notes = dict.fromkeys(
        part for number in columns for cell in mapped.cells(number) for part in shown(cell).split("; ")
    )
    found = {}
    for note in (note for note in notes if not names.mentions(note, vocabulary.AGAINST_HOURS)):
        match windows.within(note):
            case [(rest, hours)] if all(
                names.is_among(word, vocabulary.BESIDE_HOURS) for word in names.words(rest)
            ):
                found[noted_hours.topic_of(note)] = windows.written(hours)
    return found


def _meaning(text: str, field: Field, ours: list[str], carriers: list[str]) -> str | None:
    if field.name == "Payment":
        is_cash = names.mentions(text, words.PAID_ON_DELIVERY)
        return (
            CASH_ON_DELIVERY if is_cash else PAID if names.mentions(text, vocabulary.PAID_OTHERWISE) else None
        )
    named = [
        name for name in carriers if names.mentions(text, name.replace(",", " "))
    ]  # As in `Parcelo - to the door`.
    return names.known_as(text, ours, vocabulary.VALUES.get(field.name)) or (
        named[0] if len(named) == 1 else None
    )


def _of_flag(field: Field, header: str, *, is_ours: bool) -> dict[str, str]:
    senses = lexicon.senses_of(header)
    if field.kind is Kind.WORDS:
        return (
            {}
            if is_ours or (senses & {"needs", "features"} and "equipment" not in senses)
            else {"yes": header, "no": ""}
        )
    if field.name == "Status" and "hold" in senses:
        return {"yes": "on hold", "no": OPEN}
    if field.name == "Status" and "needs" in senses:
        return {"yes": OPEN}
    if field.name == "Stop type" and senses & {"depot", "pickup"}:
        return {"no": DELIVERY} | ({"yes": DEPOT} if "depot" in senses else {})
    return {"yes": "high", "no": "normal"} if field.name == "Priority" and not is_ours else {}
