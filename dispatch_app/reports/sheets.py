"""The printed day as one HTML page: driver sheets, hand-over lists and the planner's overview."""

import datetime as dt
from typing import NamedTuple

import segno

from dispatch_app.model import Circuit, Consignment, Day, Load, Plan
from dispatch_app.reports import colours, details
from dispatch_app.reports.close_ups import close_ups
from dispatch_app.reports.itinerary import Activity, Step, itinerary
from dispatch_app.reports.map_content import Json, circuit_content, printed_day_content
from dispatch_app.reports.maps import FoliumMap, base_map_for, folium_map, street_map_for
from dispatch_app.reports.navigation import Link, navigation
from dispatch_app.reports.paper import Paper
from dispatch_app.reports.places import Places, drawn_places
from dispatch_app.reports.templates import render
from dispatch_app.wording import text, tr

# CSS pixels between the margins that resources/sheets/sheets.css sets.
MAP_WIDTH = {Paper.A4: 702, Paper.LETTER: 724}
CLOSE_UP_HEIGHT = 400
QR_MODULE_MM = 0.45
MOST_NAMED = 60
"""An export may hold months of delivered orders. The Excel export names them all."""


class PrintedMap(NamedTuple):
    frame: FoliumMap
    content: Json


class QrCode(NamedTuple):
    link: Link
    svg: str
    size_mm: float


class DriverSheet(NamedTuple):
    circuit: Circuit
    trips: int
    steps: list[Step]
    map: PrintedMap | None
    close_ups: list[PrintedMap]
    codes: list[QrCode]
    stops_without_code: list[int]

    @property
    def consignments(self) -> list[Consignment]:
        return [stop.consignment for stop in self.circuit.stops]


class HandOver(NamedTuple):
    carrier: str
    consignments: list[Consignment]

    @property
    def load(self) -> Load:
        return Load.total(consignment.load for consignment in self.consignments)


class NotToday(NamedTuple):
    """Orders that are on no sheet for one reason: a later date, or an absence."""

    why: str
    orders: int
    names: str


def sheets_html(day: Day, plan: Plan, paper: Paper = Paper.A4) -> str:
    """A page that needs no other file. Its `missingMarkers()` tells whether every map was drawn."""
    places, width = drawn_places(day), MAP_WIDTH[paper]
    sheets = [_driver_sheet(day, plan, index, places, width) for index in range(len(plan.circuits))]
    orders_today = len(day.orders) - details.later_orders(plan)
    overview_map = _printed_map(
        printed_day_content(day, plan, places), width, 440 if orders_today <= 40 else 600
    )
    return render(
        "sheets/sheets.html",
        day=day,
        plan=plan,
        paper=paper,
        date=text.long_date(day.date),
        currency=day.settings.currency,
        orders_today=orders_today,
        later=_later(plan),
        left_out=_left_out(day),
        namesakes=details.namesake_places(day),
        page_numbers=_page_numbers(),
        sheets=sheets,
        hand_overs=_hand_overs(plan),
        overview_map=overview_map,
        maps=list(
            filter(None, [*(m for sheet in sheets for m in (sheet.map, *sheet.close_ups)), overview_map])
        ),
        base=base_map_for(places),
        streets=street_map_for(day, places),
        estimate_note=details.estimate_note(day, plan),
        details=details,
        Activity=Activity,
        circuit_colour=colours.circuit_colour,
        css_string=_css_string,
    )


def _driver_sheet(day: Day, plan: Plan, index: int, places: Places, map_width: int) -> DriverSheet:
    circuit = plan.circuits[index]
    links, left_out = navigation(day, circuit, shortest_roads=plan.objective.roads == "shortest")
    # Up to three stops, the whole sheet fits one page; a longer one has room to spare on its second.
    map_height = 230 if len(circuit.stops) <= 3 else min(300 + 6 * len(circuit.stops), 600)
    content = circuit_content(day, plan, index, places)
    crowds = close_ups(content) if day.scenery.streets and not places.schematic else []
    return DriverSheet(
        circuit=circuit,
        trips=sum(other.vehicle.name == circuit.vehicle.name for other in plan.circuits),
        steps=itinerary(plan, circuit),
        map=_printed_map(content, map_width, map_height),
        close_ups=[PrintedMap(folium_map(map_width, CLOSE_UP_HEIGHT, interactive=False), c) for c in crowds],
        codes=[_qr_code(link) for link in links],
        stops_without_code=left_out,
    )


def _printed_map(content: Json, width: int, height: int) -> PrintedMap | None:
    if not any(marker["orders"] for marker in content["markers"]):
        return None
    return PrintedMap(folium_map(width, height, interactive=False), content)


def _qr_code(link: Link) -> QrCode:
    code = segno.make_qr(link.url, error="L")
    modules, _ = code.symbol_size(border=0)
    return QrCode(link, code.svg_inline(border=0, omitsize=True), round(max(modules, 49) * QR_MODULE_MM, 2))


def _hand_overs(plan: Plan) -> list[HandOver]:
    by_carrier: dict[str, list[Consignment]] = {}
    for shipment in plan.carrier:
        by_carrier.setdefault(details.carrier(shipment), []).append(shipment.consignment)
    return [HandOver(carrier, consignments) for carrier, consignments in by_carrier.items()]


def _later(plan: Plan) -> list[NotToday]:
    by_date: dict[dt.date, list[str]] = {}
    for item in sorted(plan.later, key=lambda item: item.date):
        name = details.name(item.consignment)
        by_date.setdefault(item.date, []).extend(f"{id} ({name})" for id in item.consignment.order_ids)
    return [_not_today(text.long_date(date), names) for date, names in by_date.items()]


def _left_out(day: Day) -> list[NotToday]:
    by_absence: dict[str, list[str]] = {}
    for row in day.left_out:
        name = f"{row.order_id} ({row.customer})" if row.customer else row.order_id
        by_absence.setdefault(details.absence(row.why), []).append(name)
    return [_not_today(why, names) for why, names in by_absence.items()]


def _not_today(why: str, names: list[str]) -> NotToday:
    return NotToday(why, len(names), text.some(names, MOST_NAMED))


def _page_numbers() -> str:
    """As the `content` of a CSS rule, in which the browser counts the pages."""
    counters = {"\1": '" counter(page) "', "\2": '" counter(pages) "'}
    words = tr("Page {page} of {pages}", page="\1", pages="\2")
    return '"' + "".join(counters.get(letter) or _css_string(letter) for letter in words) + '"'


def _css_string(value: str) -> str:
    """The inside of a CSS string, with every character escaped; HTML escaping does not reach there."""
    return "".join(f"\\{ord(character):x} " for character in value)
