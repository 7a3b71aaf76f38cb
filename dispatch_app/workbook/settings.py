"""The Settings and Traffic tables."""

from dataclasses import replace

from dispatch_app.model import Objective, Settings, TrafficPeriod, WindowRule
from dispatch_app.wording import Fact
from dispatch_app.workbook import names, places, vocabulary
from dispatch_app.workbook.columns import SETTINGS, named
from dispatch_app.workbook.findings import BadValue, brief
from dispatch_app.workbook.headers import Meaning
from dispatch_app.workbook.questions import Question
from dispatch_app.workbook.tables import Record, Table

PLAIN_FIELDS = {
    "Date": "date",
    "Depot": "depot",
    "Depot address": "depot_address",
    "Currency": "currency",
    "Usual service min": "usual_service_min",
    "Flexible share": "flexible_share",
    "Early cost per min": "early_cost_per_min",
    "Late cost per min": "late_cost_per_min",
    "Working days": "working_days",
    "Public holidays": "public_holidays",
}


class SettingsRecord(Record):
    """The settings as one record, whose values stand in rows rather than in columns."""

    def __init__(self, table: Table) -> None:
        super().__init__(table, table.header.row)
        self.rows: dict[str, int] = {}

    def refuse(self, name: str, cause: Fact, question: Question | None = None) -> None:
        row = self.rows.get(name)
        column = self.table.place["Value"] if row else None
        cell = self.table.sheet.cell(row or 0, column or 0)
        self.table.findings.refuse(cause, self.table.sheet, row, column, cell, question=question)


def read_record(table: Table) -> SettingsRecord:
    found = SettingsRecord(table)
    for record in table.records():
        if record.require("Setting"):
            _read_setting(record, found)
    return found


def _read_setting(record: Record, found: SettingsRecord) -> None:
    table, title = record.table, record.get("Setting")
    column = table.place["Value"]
    known = names.column_for(title, SETTINGS)
    if known is None:
        nearest = names.nearest(title, SETTINGS, vocabulary.COLUMNS)
        record.warn("Setting", Fact("setting.unused", name=brief(title), nearest=nearest))
        return
    setting, factor = known
    if column not in table.rows[record.row]:
        return
    if setting.name in found.rows:
        record.refuse("Setting", Fact("setting.twice", name=setting.name, row=found.rows[setting.name]))
        return
    found.rows[setting.name] = record.row
    context = table.context(column, Meaning(setting, factor))
    try:
        if (value := table.value(record.row, column, setting, context)) is not None:
            found.values[setting.name] = value
    except BadValue:
        found.bad.add(setting.name)


def read_settings(record: Record, usual: Settings) -> Settings:
    if names.bare(record.get("Depot address", usual.depot_address)) != names.bare(usual.depot_address):
        usual = replace(usual, depot_position=None) if usual.depot_address else usual
    settings = Settings(
        depot_position=places.position(record, "Depot latitude", "Depot longitude") or usual.depot_position,
        objective=Objective(record.get("Objective")) if record.get("Objective") else usual.objective,
        window_rule=WindowRule(record.get("Window rule", usual.window_rule)),
        wait_out_traffic=record.get("Wait out traffic", "yes" if usual.wait_out_traffic else "no") == "yes",
        **{field: record.get(name, getattr(usual, field)) for name, field in PLAIN_FIELDS.items()},
    )
    costs = ("Early cost per min", "Late cost per min")
    lacking = [name for name in costs if not record.states(name) and not getattr(usual, PLAIN_FIELDS[name])]
    if record.get("Flexible share") and lacking and not usual.flexible_share:
        record.refuse("Flexible share", Fact("setting.flexible_costs", names=tuple(map(named, lacking))))
    return settings


def read_traffic(records: list[Record]) -> tuple[TrafficPeriod, ...]:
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
