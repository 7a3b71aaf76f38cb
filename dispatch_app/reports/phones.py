"""Each driver's day as one small page for a phone, with links that call and navigate."""

import datetime as dt
import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

from dispatch_app.files import WriteError, replacing
from dispatch_app.model import Circuit, Consignment, Day, Plan
from dispatch_app.reports import details
from dispatch_app.reports.colours import vehicle_colour
from dispatch_app.reports.itinerary import Step, itinerary
from dispatch_app.reports.navigation import Link, links_to, stop_calls
from dispatch_app.reports.phone_numbers import numbers_to_dial
from dispatch_app.reports.templates import render
from dispatch_app.wording import Fact, say, text

LONGEST_NAME = 60
_NOT_IN_A_FILE_NAME = re.compile(r'[\x00-\x1f<>:"/\\|?*]')
_OWN_POLICY = b"""content="default-src 'none'; style-src 'unsafe-inline'">"""
"""Every page that Dispatch has written holds this, which tells it from the user's other files."""


class Trip(NamedTuple):
    circuit: Circuit
    steps: list[Step]
    links: list[list[Link]]
    """For each stop."""


def write_phone_sheets(day: Day, plan: Plan, folder: Path) -> list[Path]:
    """A file for each vehicle that goes out, in place of that date's earlier ones. Raises WriteError."""
    paths: dict[str, Path] = {}
    for vehicle in dict.fromkeys(circuit.vehicle for circuit in plan.circuits):
        words = " ".join(_NOT_IN_A_FILE_NAME.sub(" ", f"{say(vehicle.name)} {vehicle.driver}").split())
        stem = f"{day.date.isoformat()} {words[:LONGEST_NAME]}".rstrip(". ")
        if stem.casefold() in paths:
            stem += f" ({len(paths) + 1})"
        paths[stem.casefold()] = path = folder / f"{stem}.html"
        with replacing(path) as scratch:
            scratch.write_text(phone_html(day, plan, vehicle.name), encoding="utf-8")
    _remove_older_pages(folder, day.date, list(paths.values()))
    return list(paths.values())


def phone_html(day: Day, plan: Plan, vehicle: str) -> str:
    """It has no script and loads nothing, so that a messenger's preview shows all of it."""
    trips = [
        Trip(circuit, itinerary(plan, circuit), [links_to(call) for call in stop_calls(day, circuit)])
        for circuit in plan.circuits
        if circuit.vehicle.name == vehicle
    ]
    return render(
        "sheets/phone.html",
        day=day,
        vehicle=trips[0].circuit.vehicle,
        trips=trips,
        date=text.long_date(day.date),
        currency=day.settings.currency,
        estimate_note=details.estimate_note(day, plan),
        details=details,
        numbers_at=partial(_numbers_at, day),
        colour=vehicle_colour(day, trips[0].circuit.vehicle),
    )


def _numbers_at(day: Day, consignment: Consignment) -> dict[str, str]:
    each = (numbers_to_dial(order, day.settings) for order in consignment.orders)
    return {dialled: written for numbers in each for dialled, written in numbers.items()}


def _remove_older_pages(folder: Path, date: dt.date, written: list[Path]) -> None:
    """A vehicle that no longer goes out must not keep a page with orders that another one now has."""
    for path in folder.glob(f"{date.isoformat()} *.html"):
        try:
            is_older = not any(map(path.samefile, written)) and _OWN_POLICY in path.read_bytes()
            if is_older:
                path.unlink()
        except OSError as error:
            raise WriteError(Fact("saving.in_use", file=str(path))) from error
