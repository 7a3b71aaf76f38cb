"""The plan as JSON for other programs, and back. See docs/planners/commands.md."""

import datetime as dt
import json
import math
from pathlib import Path
from typing import Any

from dispatch_app.files import replacing
from dispatch_app.model import Advice, Break, Circuit, Consignment, Fact, InputError, Plan
from dispatch_app.planning.rules.check import (
    StatedCircuit,
    StatedGoods,
    StatedLater,
    StatedPlan,
    StatedShipment,
)
from dispatch_app.planning.rules.schedule import TripTimes
from dispatch_app.wording import Text, kind_of, say
from dispatch_app.wording.paragraphs import sentences_of

FORMAT = 1


def write_plan_json(plan: Plan, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(plan_as_json(plan), indent=1, allow_nan=False) + "\n", encoding="utf-8")


def plan_as_json(plan: Plan) -> dict[str, Any]:
    totals = plan.totals
    return _plain(
        {
            "format": FORMAT,
            "objective": plan.objective,
            "proven_optimal": plan.proven_optimal,
            "circuits": [_circuit(circuit) for circuit in plan.circuits],
            "carrier": [
                {
                    **_goods(shipment.consignment),
                    "carrier": str(shipment.carrier_name) or None,
                    "service": (shipment.offer and shipment.offer.service) or None,
                    "price": shipment.offer and shipment.offer.price,
                }
                for shipment in plan.carrier
            ],
            "unplanned": [{**_goods(item.consignment), **_reason(item.reason)} for item in plan.unplanned],
            "later": [
                {
                    **_goods(item.consignment),
                    "date": item.date,
                    **_reason(item.reason),
                    **_estimate(item.expected_cost),
                }
                for item in plan.later
            ],
            "advice": [_advice(advice) for advice in plan.advice],
            "warnings": [say(warning) for warning in plan.warnings],
            "warning_facts": [_fact(warning) for warning in plan.warnings],
            "totals": {"km": totals.km, "driving_min": totals.driving_min, "cost": totals.cost},
        }
    )


def _goods(consignment: Consignment) -> dict[str, Any]:
    cash_for = [order.id for order in consignment.orders if order.piece and order.cash_on_delivery]
    return {"orders": consignment.order_ids, **_if_any(pieces=consignment.pieces, cash_for=cash_for)}


def _if_any(**values: Any) -> dict[str, Any]:
    """The keys of a rule are there only where it is used."""
    return {key: value for key, value in values.items() if value}


def _circuit(circuit: Circuit) -> dict[str, Any]:
    return {
        "vehicle": circuit.vehicle.name,
        "depart": circuit.depart,
        "return": circuit.back,
        "proven_optimal": circuit.proven_optimal,
        "km": circuit.km,
        "cost": circuit.cost,
        "rate_assumed": circuit.vehicle.rate_assumed,
        **_if_any(start_at=circuit.start_at, end_at=circuit.end_at, adr_points=circuit.adr_points),
        "stops": [
            {**_goods(stop.consignment), "start": stop.start, "leave": stop.leave} for stop in circuit.stops
        ],
        "breaks": [{"start": pause.start, "minutes": pause.minutes} for pause in circuit.breaks],
    }


def _advice(advice: Advice) -> dict[str, Any]:
    return {
        **_goods(advice.consignment),
        "decision": advice.decision,
        **_reason(advice.reason),
        "circuit_cost": advice.on_circuit.cost,
        "dedicated_cost": advice.dedicated.cost,
        "carrier_price": advice.by_carrier.cost,
        **_estimate(advice.by_waiting.cost if advice.by_waiting else None),
        "max_detour_km": advice.max_detour_km,
        "max_dedicated_km": advice.max_dedicated_km,
        "zone": advice.colour,
        "dedicated_above_kg": advice.dedicated_above_kg,
    }


def _estimate(cost: float | None) -> dict[str, float]:
    return {} if cost is None else {"estimated_waiting_cost": cost}


def _reason(words: Fact) -> dict[str, Any]:
    sentences = sentences_of(words)
    return {"reason": say(words), "kind": kind_of(sentences[0]), "facts": [*map(_fact, sentences)]}


def _fact(words: Text) -> dict[str, Any]:
    """A sentence of which only the stored English is left has no kind and no values."""
    values = words.values if isinstance(words, Fact) and kind_of(words) else {}
    return {"kind": kind_of(words), "text": say(words), "values": dict(values)}


def _plain(value: Any) -> Any:
    match value:
        case Fact():
            return _plain(_fact(value))
        case dict():
            return {key: _plain(item) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item) for item in value]
        case dt.date():
            return value.isoformat()
        case float():
            return round(value, 6) + 0.0 if math.isfinite(value) else None
    return value


def read_plan_json(path: Path) -> StatedPlan:
    try:
        root = _Entry(json.loads(path.read_bytes()), f"{path}: plan")
    except OSError as error:
        raise InputError(Fact("check.unreadable", file=str(path), cause=error.strerror)) from error
    except (ValueError, RecursionError) as error:
        raise InputError(Fact("check.not_json", file=str(path), cause=str(error))) from error
    if root.has("format") and root["format"].number() != FORMAT:
        raise InputError(Fact("check.other_format", file=str(path), found=root["format"].value, known=FORMAT))
    return StatedPlan(
        objective=root["objective"].text(),
        circuits=[_stated_circuit(circuit) for circuit in root["circuits"].items()],
        carrier=[
            StatedShipment(_orders(item), item["price"].number() if item.has("price") else None)
            for item in root["carrier"].items()
        ],
        unplanned=[_orders(item) for item in root["unplanned"].items()],
        later=[StatedLater(_orders(item), item["date"].date()) for item in root.items_if_any("later")],
        **{name: root["totals"][name].number() for name in ("km", "driving_min", "cost")},
    )


class _Entry:
    """A JSON value that knows its place, for messages."""

    def __init__(self, value: Any, place: str) -> None:
        self.value, self.place = value, place

    def has(self, key: str) -> bool:
        return self._as(dict, "check.not_an_object").get(key) is not None

    def __getitem__(self, key: str) -> "_Entry":
        if not self.has(key):
            raise InputError(Fact("check.key_missing", place=self.place, key=key))
        return _Entry(self.value[key], f"{self.place}.{key}")

    def items(self) -> list["_Entry"]:
        items = self._as(list, "check.not_a_list")
        return [_Entry(item, f"{self.place}[{index}]") for index, item in enumerate(items)]

    def counts(self) -> dict[str, int]:
        return {
            key: _Entry(value, f"{self.place}.{key}").count()
            for key, value in self._as(dict, "check.not_an_object").items()
        }

    def count(self) -> int:
        if (number := self.number()) < 1 or number % 1:
            raise InputError(Fact("check.not_a_count", place=self.place))
        return int(number)

    def items_if_any(self, key: str) -> list["_Entry"]:
        return self[key].items() if self.has(key) else []

    def date(self) -> dt.date:
        try:
            return dt.date.fromisoformat(self._as(str, "check.not_a_date"))
        except ValueError as error:
            raise InputError(Fact("check.not_a_date", place=self.place)) from error

    def text(self) -> str:
        return str(self._as(str | int, "check.not_text"))

    def number(self) -> float:
        if not abs(self._as(int | float, "check.not_a_number")) < 1e15:
            raise InputError(Fact("check.not_a_number", place=self.place))
        return float(self.value)

    def _as(self, wanted: Any, problem: str) -> Any:
        if not isinstance(self.value, wanted):
            raise InputError(Fact(problem, place=self.place))
        return self.value


def _orders(entry: _Entry) -> StatedGoods:
    ids = tuple(order.text() for order in entry["orders"].items())
    pieces = entry["pieces"].counts() if entry.has("pieces") else {}
    if stranger := next((name for name in pieces if name not in ids), None):
        raise InputError(Fact("check.not_its_order", place=f"{entry.place}.pieces.{stranger}"))
    return StatedGoods(ids, pieces, tuple(order.text() for order in entry.items_if_any("cash_for")))


def _stated_circuit(circuit: _Entry) -> StatedCircuit:
    stops = circuit["stops"].items()
    starts, leaves = ([stop[key].number() for stop in stops] for key in ("start", "leave"))
    breaks = circuit.items_if_any("breaks")
    return StatedCircuit(
        vehicle=circuit["vehicle"].text(),
        stops=[_orders(stop) for stop in stops],
        times=TripTimes(circuit["depart"].number(), starts, leaves),
        back=circuit["return"].number(),
        breaks=[Break(pause["start"].number(), pause["minutes"].number()) for pause in breaks],
    )
