"""The workbook's cells, and what they mean."""

import datetime as dt
import math
from contextlib import closing
from pathlib import Path
from typing import Any

from openpyxl import load_workbook

Row = dict[Any, Any]
"""A sheet's row by its headers, or an object of the plan's JSON."""
Matrix = dict[str, dict[str, Any]]

SLACK_MIN = 0.05
LOADS = {
    "Weight kg": "Capacity kg", "Volume m3": "Capacity m3", "Pallets": "Capacity pallets",
    "ADR points": "Max ADR points",
}  # fmt: skip
COLLECTED = {"Collect kg": "Capacity kg", "Collect m3": "Capacity m3", "Collect pallets": "Capacity pallets"}
EU_HOURS = {
    "Break after min": 270, "Break after work min": 360, "Break min": 45,
    "Max driving min": 540, "Max working min": 780,
}  # fmt: skip
NIGHT_WORK = "Max working min with night work"
"""No column: a limit that comes with the default for Max working min."""
CARRIER_HOURS, LEAST_OPEN_MIN = (480, 1020), 360


def minutes(value: Any) -> Any:
    if isinstance(value, dt.time):
        return value.hour * 60 + value.minute + value.second / 60
    return value.total_seconds() / 60 if isinstance(value, dt.timedelta) else value


def dates(order: Row) -> tuple[Any, Any]:
    """The first and the last day on which an order may go; None where it states none."""
    day = order.get("Delivery date")
    return order.get("Not before", day), order.get("Not after", day)


def words(text: str | None) -> set[str]:
    return {word.strip() for word in (text or "").split(",") if word.strip()}


def with_defaults(vehicle: Row, settings: Row) -> Row:
    """The vehicle with its empty cells filled in, and without the limits that it says it does not have."""
    hours = {} if settings.get("Drivers' hours") == "none" else EU_HOURS
    night = {NIGHT_WORK: 600} if hours and "Max working min" not in vehicle else {}
    filled = hours | night | {"Reload min": 30, "Max ADR points": 1000} | vehicle
    filled = {name: value for name, value in filled.items() if value != "none"}
    has_end = bool({"End", "Max working min"} & filled.keys())
    return {"Max trips": math.inf if has_end else 1} | filled


def windows_of(order: Row) -> list[tuple[float, float]]:
    windows = [(order.get("From", -math.inf), order.get("Until", math.inf))]
    if "From 2" in order or "Until 2" in order:
        windows.append((order.get("From 2", -math.inf), order.get("Until 2", math.inf)))
    return [(opens, closes + 1440 * (closes < opens)) for opens, closes in windows]


def is_timed(order: Row) -> bool:
    """Whether its windows are too short for a carrier that keeps none."""
    first, last = CARRIER_HOURS
    open_min = sum(max(min(closes, last) - max(opens, first), 0) for opens, closes in windows_of(order))
    return open_min < LEAST_OPEN_MIN and order.get("Delivery") != "carrier"


class Day:
    def __init__(self, path: Path) -> None:
        with closing(load_workbook(path, read_only=True)) as book:
            self.cells = {sheet.title: list(sheet.values) for sheet in book}
        self.settings = {row["Setting"]: row["Value"] for row in self.table("Settings") if "Value" in row}
        usual = {"Service min": self.settings.get("Usual service min", 10)}
        self.orders = {str(row["Order"]): usual | row for row in self.table("Orders") if row}
        self.vehicles = {
            str(row["Vehicle"]): with_defaults(row, self.settings) for row in self.table("Vehicles")
        }
        self.keep_windows = {
            row["Carrier"] for row in self.table("Carriers") if row.get("Keeps windows") == "yes"
        }
        self.depot = str(self.settings["Depot"])
        self.tariff = self.table("Tariff")
        self.traffic = sorted((row["From"], row["Speed %"] / 100) for row in self.table("Traffic"))
        self.zone_km = self.matrix("Shortest km") or self.matrix("Fastest km")

    @property
    def date(self) -> dt.datetime:
        """The day planned: the setting, else the one Delivery date of all orders, else today."""
        first, *others = {order.get("Delivery date") for order in self.orders.values()} or {None}
        shared = None if others else first
        return self.settings.get("Date") or shared or dt.datetime.combine(dt.date.today(), dt.time())

    def table(self, title: str) -> list[Row]:
        header, *rows = self.cells.get(title, [()])
        return [{k: minutes(v) for k, v in zip(header, row, strict=False) if v is not None} for row in rows]

    def matrix(self, title: str) -> Matrix:
        header, *rows = self.cells.get(title, [()])
        return {str(row[0]): dict(zip(map(str, header[1:]), row[1:], strict=False)) for row in rows}

    def price(self, orders: list[Row]) -> float | None:
        """The cheapest carrier price for these orders as one consignment, or None."""
        kg = sum(order.get("Weight kg", 0) for order in orders)
        km = self.zone_km[self.depot].get(str(orders[0]["Customer"]))
        if km is None:
            return None
        quotes: dict[str, float] = {}
        for row in sorted(self.tariff, key=lambda row: row["Up to kg"]):
            zones = sorted(z for z in row if not isinstance(z, str) and km <= z)
            in_time = row["Carrier"] in self.keep_windows or not any(map(is_timed, orders))
            if 0 < kg <= row["Up to kg"] + 1e-9 and zones and in_time:
                quotes.setdefault(row["Carrier"], row[zones[0]])
        return min(quotes.values(), default=None)

    def share(self, item: Row, name: str) -> float:
        """How much of an order this stop or shipment holds."""
        pieces = self.orders[name].get("May split into", 1)
        return item.get("pieces", {}).get(name, pieces) / pieces

    def speed(self, now: float) -> tuple[float, float]:
        """Share of the matrix speed at this minute, and the minute at which it changes."""
        share = next((s for at, s in reversed(self.traffic) if at <= now), 1.0)
        return share, next((at for at, _ in self.traffic if at > now), math.inf)

    def window_penalty(self, order: Row, start: float, service: float) -> float | None:
        """The least penalty over the order's windows, or None if service misses them all."""
        share = self.settings.get("Flexible share", 0)
        deadline = start + service * (self.settings.get("Window rule") == "finish")
        penalties = []
        for opens, closes in windows_of(order):
            give = share * (closes - opens) if closes - opens < math.inf else 0
            early, late = max(opens - start, 0), max(deadline - closes, 0)
            if max(early, late) <= give + SLACK_MIN:
                penalties.append(
                    early * self.settings.get("Early cost per min", 0)
                    + late * self.settings.get("Late cost per min", 0)
                )
        return min(penalties, default=None)
