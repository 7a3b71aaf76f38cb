"""Stores what a reading has settled, so that the planner is not asked again."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_app.desk.importing.reading import Reading, mappings_in
from dispatch_app.model import Day, Firm, Settings
from dispatch_app.store import FileAnswers, Store
from dispatch_app.workbook import Choices, FoundTable
from dispatch_app.workbook.mapping import Doubt, TableMapping, to_json
from dispatch_app.workbook.values import names


def keep(reading: Reading, store: Store, *, accepted: bool) -> None:
    """Stores the master data that came with a day and, if the planner `accepted` the screen, the answers."""
    if reading.is_sample:
        return
    if accepted:
        _keep_mappings(reading, store)
        store.keep_file_answers(_file_answers(reading))
    brings_any = accepted or reading.brings_master_data or reading.of_kind("Products")
    if reading.whole_day and reading.survey.day and brings_any:
        firm = store.firm()
        store.change_firm(firm, _with_master_data(firm, reading, reading.survey.day))


def replace_mappings(
    store: Store, old: Sequence[TableMapping], new: Sequence[TableMapping], layouts: Sequence[str] = ()
) -> None:
    """Puts `new` in the place of `old`, and of any mapping with the same name and headers as a new one."""
    taken = [(mapping.name, mapping.columns.keys()) for mapping in new]

    def change(stored: str) -> str:
        others = (m for m in mappings_in(stored) if m not in old and (m.name, m.columns.keys()) not in taken)
        # Of two that match a sheet equally well, the first is used.
        return to_json((*new, *others))

    store.change_mappings(change, layouts)


def _keep_mappings(reading: Reading, store: Store) -> None:
    found = reading.survey
    tables = [t for t in found.tables if t.is_new or t.confirmed or _is_answered(t, reading.choices)]
    grown_from = [table.confirmed for table in tables if table.confirmed]
    layouts = [table.layout for table in found.tables if table.layout in reading.layouts]
    replace_mappings(store, grown_from, replace(found, tables=tuple(tables)).mapping(), layouts)


def _is_answered(table: FoundTable, choices: Choices) -> bool:
    """Returns whether a table in our own layout has anything that the next file would need."""
    has_values = choices.values.keys() & {*table.columns.values(), *table.headers.values()}
    mapping = table.mapping
    return bool(mapping.answers or mapping.constants or has_values or choices.columns.get(table.layout))


def _file_answers(reading: Reading) -> FileAnswers:
    """A lasting answer is left to its mapping, where the planner can change it."""
    choices, questions = reading.choices, (each.problem.question for each in reading.survey.settled)
    lasting = {doubt.topic for doubt in questions if isinstance(doubt, Doubt) and doubt.lasting}
    return FileAnswers(
        files=reading.digest,
        answers={topic: answer for topic, answer in choices.answers.items() if topic not in lasting},
        cells=tuple((*place, typed) for place, typed in choices.cells.items()),
        left_out=tuple(sorted(choices.left_out)),
        sheets={sheet: kind for sheet, kind in choices.sheets.items() if kind},
        header_rows=choices.header_rows,
        encoding=choices.encoding,
    )


def _with_master_data(firm: Firm, reading: Reading, day: Day) -> Firm:
    found = reading.survey
    if reading.brings_master_data and not firm.is_set_up:
        firm = replace(
            firm,
            settings=replace(day.settings, date=None),
            vehicles=day.vehicles,
            tariff=day.tariff,
            traffic=day.traffic,
            places=day.places or firm.places,
            matrices={name: day.matrices[name] for name in found.matrices} or firm.matrices,
        )
    products = {names.id_key(product.item): product for product in (*firm.products, *found.products)}
    settings = firm.settings or Settings(depot="")
    answered = {
        each.problem.cause.values["code"] for each in found.settled if each.problem.cause.kind == "doubt.rate"
    }
    # A rate is that of the day's currency, and would be wrong for another.
    if answered and settings.currency in ("", day.settings.currency):
        rates = dict(settings.exchange_rates) | {
            c: r for c, r in day.settings.exchange_rates if c in answered
        }
        firm = replace(firm, settings=replace(settings, exchange_rates=tuple(sorted(rates.items()))))
    return replace(firm, products=tuple(products.values()))
