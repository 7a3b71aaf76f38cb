"""The Settings and Traffic tables."""

import re
from dataclasses import replace

from dispatch_app.model import Settings, TrafficPeriod
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import RATE, RATE_TITLE, SETTINGS, Field, named, with_values
from dispatch_app.workbook.mapping import NOT_USED, Question, titled
from dispatch_app.workbook.reading import positions
from dispatch_app.workbook.reading.table import Record, Table
from dispatch_app.workbook.values import BadValue, brief, names, units


class SettingsRecord(Record):
    """The settings as one record, whose values stand in rows rather than in columns."""

    def __init__(self, table: Table) -> None:
        super().__init__(table, table.mapped.row)
        self.rows: dict[str, int] = {}

    def refuse(self, name: str, cause: Fact, question: Question | None = None) -> None:
        row = self.rows.get(name)
        self.table.findings.refuse(
            cause, self.table.sheet, row, self.table.place["Value"] if row else None, question
        )


def setting_called(title: str) -> tuple[Field, float] | None:
    """Returns the setting with this title in any language, and the factor of a unit that follows it."""
    if name := names.known_as(title, SETTINGS):
        return SETTINGS[name], 1.0
    stem, _, last = " ".join(names.words(title)).rpartition(" ")
    if names.known_as(stem, [RATE.name, RATE_TITLE]) and (
        units.called(last, "money") or re.fullmatch("[a-z]{3}", last)
    ):
        return replace(RATE, name=f"{RATE.name} {units.currency(last.upper())}"), 1.0
    for setting in SETTINGS.values():
        if (factor := units.factor(last, setting.unit)) and any(
            names.known_as(form, [setting.name]) for form in (stem, f"{stem} {setting.unit}")
        ):
            return setting, factor
    return None


def read_record(table: Table) -> SettingsRecord:
    """Returns what the table states, by the names of the settings."""
    found = SettingsRecord(table)
    for record in table.records():
        if record.require("Setting") and record.states("Value") and record.get("Setting") != NOT_USED.answer:
            _read_setting(record, found)
    return found


def read_settings(record: Record, usual: Settings) -> Settings:
    """Returns the usual settings with those that the record states."""
    if names.bare(record.get("Depot address", usual.depot_address)) != names.bare(usual.depot_address):
        usual = replace(usual, depot_position=None) if usual.depot_address else usual
    prefix = f"{RATE.name} "
    rates = {
        name.removeprefix(prefix): rate for name, rate in record.values.items() if name.startswith(prefix)
    }
    costs = ("Early cost per min", "Late cost per min")
    lacking = [
        name for name in costs if not record.states(name) and not getattr(usual, SETTINGS[name].attribute)
    ]
    if record.get("Flexible share") and lacking and not usual.flexible_share:
        record.refuse("Flexible share", Fact("setting.flexible_costs", names=tuple(map(named, lacking))))
    return replace(
        with_values(usual, SETTINGS, record.values),
        depot_position=positions.position(record, "Depot latitude", "Depot longitude")
        or usual.depot_position,
        exchange_rates=tuple(sorted((dict(usual.exchange_rates) | rates).items())),
    )


def read_traffic(records: list[Record]) -> tuple[TrafficPeriod, ...]:
    """Returns the periods of the day in the order of time."""
    periods: dict[float, TrafficPeriod] = {}
    for record in records:
        begins, speed = record.require("From"), record.require("Speed %")
        if begins in periods:
            record.refuse("From", Fact("setting.time_twice", time=float(begins)))
        elif speed is not None and speed < 2:
            record.refuse("Speed %", Fact("setting.speed_as_share", speed=speed))
        elif begins is not None and speed is not None:
            periods[begins] = TrafficPeriod(float(begins), round(speed / 100, 12))
    return tuple(sorted(periods.values()))


def _read_setting(record: Record, found: SettingsRecord) -> None:
    table, title = record.table, record.get("Setting")
    if (known := setting_called(title)) is None:
        nearest = names.nearest(title, SETTINGS)
        offered = (*titled([nearest]), NOT_USED)
        question = table.value_question(
            table.place["Setting"], table.rows[record.row][table.place["Setting"]], offered
        )
        record.refuse("Setting", Fact("doubt.setting", name=brief(title), nearest=nearest), question)
        return
    (setting, factor), column = known, table.place["Value"]
    if setting.name in found.rows:
        record.refuse("Setting", Fact("setting.twice", name=setting.name, row=found.rows[setting.name]))
        return
    found.rows[setting.name] = record.row
    try:
        value = table.value(
            record.row, column, setting, replace(table.context(column, setting), factor=factor)
        )
    except BadValue:
        found.bad.add(setting.name)
    else:
        found.values |= {} if value is None else {setting.name: value}
