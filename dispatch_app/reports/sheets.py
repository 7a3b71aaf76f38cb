"""The printed day as HTML: driver sheets, the loading list, hand-over lists and the planner's overview."""

import datetime as dt
import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import segno

from dispatch_app.model import Circuit, Consignment, Day, Load, Plan, Vehicle
from dispatch_app.planning.rules.offers import misses_windows
from dispatch_app.reports import colours, details
from dispatch_app.reports.close_ups import close_ups
from dispatch_app.reports.itinerary import Activity, Step, itinerary
from dispatch_app.reports.map_content import Json, circuit_content, printed_day_content
from dispatch_app.reports.maps import FoliumMap, base_map_for, folium_map, street_map_for
from dispatch_app.reports.navigation import Link, navigation
from dispatch_app.reports.paper import EVERYTHING, Contents, Paper, Part
from dispatch_app.reports.places import drawn_places
from dispatch_app.reports.templates import render
from dispatch_app.wording import say, text, tr

# All sizes are CSS pixels. These are the widths between the margins that resources/sheets/sheets.css sets.
PAGE_WIDTH = {Paper.A4: 702, Paper.LETTER: 724}
CODE_GAP, CAPTION_HEIGHT = 22, 36
QR_MODULE, SMALLEST_CODE = 1.6, 76
"""A module is 0.42 mm wide."""
MAP_HEIGHT, STREET_MAP_HEIGHT = 280, 350
CLOSE_UP_GAP, CLOSE_UP_HEIGHT = 10, 240
MOST_NAMED = 60
"""An export may hold months of delivered orders. The Excel export names them all."""


class PrintedMap(NamedTuple):
    frame: FoliumMap
    content: Json


class Section(NamedTuple):
    """What goes to one reader, and so starts a new page."""

    footer: str
    html: str
    maps: list[PrintedMap]


class QrCode(NamedTuple):
    link: Link
    image: str
    size: int


class Trip(NamedTuple):
    circuit: Circuit
    steps: list[Step]
    map: PrintedMap | None
    close_ups: list[PrintedMap]
    codes: list[QrCode]
    code_columns: int
    """How many columns of codes stand beside the map. With none, the codes follow the stops."""
    stops_without_code: list[int]

    @property
    def codes_in_a_row(self) -> int:
        return (min(PAGE_WIDTH.values()) + CODE_GAP) // (max(code.size for code in self.codes) + CODE_GAP)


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


def sheets_html(day: Day, plan: Plan, paper: Paper = Paper.A4, contents: Contents = EVERYTHING) -> str:
    """A page that needs no other file. Its `missingMarkers()` tells whether every map was drawn."""
    layout = _Layout(day, plan, PAGE_WIDTH[paper], plain=False)
    sections = list(layout.sections(contents))
    return render(
        "sheets/sheets.html",
        paper=paper,
        date=text.long_date(day.date),
        page_numbers=_page_numbers(),
        sections=sections,
        maps=[each for section in sections for each in section.maps],
        base=base_map_for(layout.places),
        streets=street_map_for(day, layout.places),
        css_string=_css_string,
    )


def plain_sections(day: Day, plan: Plan, paper: Paper, contents: Contents) -> list[tuple[str, str]]:
    """Returns the footer and the HTML of each section with no maps, for Qt's own text layout."""
    sections = _Layout(day, plan, PAGE_WIDTH[paper], plain=True).sections(contents)
    return [(section.footer, render("sheets/plain.html", section=section)) for section in sections]


class _Layout:
    """Fills the templates of a day's sections, and gives each map its size."""

    def __init__(self, day: Day, plan: Plan, width: int, *, plain: bool) -> None:
        self.places = drawn_places(day)
        self._day, self._plan, self._width, self._plain = day, plan, width, plain

    def sections(self, contents: Contents) -> Iterator[Section]:
        circuits = [c for c in self._plan.circuits if c.vehicle.name not in contents.without_vehicles]
        if Part.DRIVERS in contents.parts:
            yield from map(self._driver_sheet, {c.vehicle.name: c.vehicle for c in circuits}.values())
        if Part.LOADING in contents.parts and circuits:
            yield self._section(
                "loading",
                Part.LOADING.label,
                [],
                circuits=sorted(circuits, key=lambda circuit: circuit.depart),
                namesakes=details.namesake_places(self._day),
            )
        if Part.HAND_OVER in contents.parts:
            missed = {
                s.consignment for s in self._plan.carrier if misses_windows(self._day, s.consignment, s.offer)
            }
            for hand_over in _hand_overs(self._plan):
                yield self._section(
                    "hand_over", hand_over.carrier, [], hand_over=hand_over, windows_missed=missed
                )
        if Part.OVERVIEW in contents.parts:
            yield self._overview()

    def _driver_sheet(self, vehicle: Vehicle) -> Section:
        circuits = enumerate(self._plan.circuits)
        trips = [self._trip(index) for index, circuit in circuits if circuit.vehicle.name == vehicle.name]
        maps = [each for trip in trips for each in (trip.map, *trip.close_ups)]
        stops = (stop for trip in trips for stop in trip.circuit.stops)
        rough = any(details.is_at_a_centre(self._day, stop.consignment) for stop in stops)
        return self._section(
            "driver", say(vehicle.name), maps, vehicle=vehicle, trips=trips, has_rough_stops=rough
        )

    def _trip(self, index: int) -> Trip:
        day, plan, circuit = self._day, self._plan, self._plan.circuits[index]
        links, left_out = navigation(day, circuit, shortest_roads=plan.objective.roads == "shortest")
        codes, content = [_qr_code(link) for link in links], circuit_content(day, plan, index, self.places)
        has_streets = bool(day.scenery.streets) and not self.places.schematic
        is_only_trip = sum(other.vehicle.name == circuit.vehicle.name for other in plan.circuits) == 1
        tallest = STREET_MAP_HEIGHT if has_streets else MAP_HEIGHT
        height = tallest if is_only_trip else round(tallest * min(0.4 + len(circuit.stops) / 20, 1))
        size = max((code.size for code in codes), default=0)
        columns = math.ceil(len(codes) / max(1, round(height / (size + CAPTION_HEIGHT))))
        # Streets are worth more of the page's width.
        if columns > (1 if has_streets else 2):
            columns = 0
        elif codes:
            height = max(height, math.ceil(len(codes) / columns) * (size + CAPTION_HEIGHT))
        printed = self._map(content, self._width - columns * (size + CODE_GAP), height)
        crowds = close_ups(content) if has_streets else []
        width = (self._width + CLOSE_UP_GAP) // max(len(crowds), 1) - CLOSE_UP_GAP
        enlarged = filter(None, (self._map(crowd, width, CLOSE_UP_HEIGHT) for crowd in crowds))
        steps = itinerary(plan, circuit)
        return Trip(circuit, steps, printed, list(enlarged), codes, columns if printed else 0, left_out)

    def _overview(self) -> Section:
        day, plan = self._day, self._plan
        orders_today = len(day.orders) - details.later_orders(plan)
        content = printed_day_content(day, plan, self.places)
        printed = self._map(content, self._width, 400 if orders_today <= 60 else 540)
        return self._section(
            "overview",
            Part.OVERVIEW.label,
            [printed],
            day_map=printed,
            orders_today=orders_today,
            later=_later(plan),
            left_out=_left_out(day),
        )

    def _map(self, content: Json, width: int, height: int) -> PrintedMap | None:
        if self._plain or not any(marker["orders"] for marker in content["markers"]):
            return None
        return PrintedMap(folium_map(width, height, interactive=False), content)

    def _section(self, template: str, title: str, maps: list[PrintedMap | None], **values: object) -> Section:
        day, date = self._day, text.long_date(self._day.date)
        html = render(
            f"sheets/{template}.html",
            day=day,
            plan=self._plan,
            date=date,
            currency=day.settings.currency,
            estimate_note=details.estimate_note(day, self._plan),
            details=details,
            Activity=Activity,
            colour_of=partial(colours.vehicle_colour, day),
            **values,
        )
        footer = text.dotted(title[:50], date, _estimate_mark(day, self._plan))
        return Section(footer, html, list(filter(None, maps)))


def _estimate_mark(day: Day, plan: Plan) -> str:
    """For the footer, since a page may be read without the note at the top of its section."""
    if day.rests_on_estimate(plan.objective):
        return tr("Estimated distances and times")
    return tr("Estimated times") if details.estimate_note(day, plan) else ""


def _qr_code(link: Link) -> QrCode:
    code = segno.make_qr(link.url, error="L")
    modules, _ = code.symbol_size(border=0)
    return QrCode(link, code.png_data_uri(scale=8, border=0), max(round(modules * QR_MODULE), SMALLEST_CODE))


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
