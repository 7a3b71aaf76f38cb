"""Rows that were pasted or taken from a file, joined to those that the editor has."""

import math
from collections import defaultdict
from collections.abc import Sequence

from dispatch_app.desk.master_data.importing import PRICE_LISTS, Taken
from dispatch_app.desk.master_data.tables import (
    RESET,
    TIMES,
    Cell,
    Cells,
    Row,
    Tables,
    filled_rows,
    header_of,
    is_blank,
    place_of,
    zone_km,
)
from dispatch_app.model import places
from dispatch_app.wording import Fact
from dispatch_app.workbook.cells import shown
from dispatch_app.workbook.tariffs import NAMELESS, carrier_called
from dispatch_app.workbook.values import names

_KEY_COLUMNS = {"Vehicles": 1, "Places": 1, "Products": 1, "Carriers": 1, "Zones": 2}
_OF_AN_ADDRESS = ("Postcode", "Country", "Latitude", "Longitude")


def merged(tables: Tables, taken: Taken) -> dict[str, Cells]:
    """A carrier's new price list replaces its old one, and brings all its zones and surcharges."""
    renewed = {key for kind in PRICE_LISTS for key in _carriers(taken.tables.get(kind, ()))}
    replaced = dict.fromkeys(PRICE_LISTS if renewed else (), renewed)
    replaced |= {"Zones": renewed} if renewed and "Zones" in taken.tables else {}
    replaced |= {"Surcharges": _carriers(taken.tables["Surcharges"])} if "Surcharges" in taken.tables else {}
    tables = {**tables, **{kind: _without(kind, tables[kind], keys) for kind, keys in replaced.items()}}
    return {**tables, **{kind: _merged(kind, tables[kind], taken) for kind in taken.tables}}


def changed_places(tables: Tables, taken: Taken) -> list[Fact]:
    """What taking these would do to the places of customers that are known."""
    if "Customers" not in taken.tables:
        return []
    old_rows, notices = filled_rows(tables["Customers"]), list[Fact]()
    known = {place_of(row).customer for row in old_rows}
    for row, number in _customers_rows(old_rows, taken):
        customer, new = shown(row[0]), place_of(row)
        if number is None and new.customer in known and places.is_located(new):
            notices.append(Fact("firm.further_place", customer=customer, place=places.described(new)))
        elif number is not None and not places.same_place(old := place_of(old_rows[number]), new):
            was, now = places.described(old), places.described(new)
            notices += [Fact("firm.moved", customer=customer, old=was, new=now)] if was != now else []
    return notices


def _merged(kind: str, cells: Cells, taken: Taken) -> Cells:
    """Rows with a known name are brought up to date, and the others added. Traffic is one whole."""
    new, rows = taken.tables[kind], filled_rows(cells)
    if kind == "Tariff":
        return _merged_tariff(cells, new)
    if kind in ("Rates", "Surcharges"):
        return (cells[0], *rows, *new[1:])
    if kind == "Traffic":
        return new
    if kind == "Settings":
        return _merged_settings(cells, new)
    for row, number in _customers_rows(rows, taken) if kind == "Customers" else _named_rows(kind, rows, new):
        if number is None:
            rows.append(tuple("" if cell == RESET else cell for cell in row))
        else:
            rows[number] = _updated(cells[0], rows[number], row)
    return (cells[0], *rows)


def _named_rows(kind: str, rows: list[Row], new: Cells) -> list[tuple[Row, int | None]]:
    """Each new row, with the number of the old one that it stands for."""

    def key(row: Row) -> str:
        return "\t".join(names.id_key(shown(cell)) for cell in row[: _KEY_COLUMNS[kind]]).strip()

    known = {key(row): number for number, row in enumerate(rows) if key(row)}
    return [(row, known.pop(key(row), None)) for row in filled_rows(new)]


def _customers_rows(rows: list[Row], taken: Taken) -> list[tuple[Row, int | None]]:
    """The same, place by place.

    An order to another address shows a further place. A list of customers that gives one address for a
    customer who has one says that it has moved.
    """
    old, new = _by_customer(rows), _by_customer(new_rows := filled_rows(taken.tables["Customers"]))
    found: list[tuple[Row, int | None]] = []
    for row in new_rows:
        place = place_of(row)
        theirs = old[place.customer] if place.customer else []
        fits = [number for number in theirs if places.same_place(place_of(rows[number]), place)]
        if not taken.from_orders and len(theirs) == len(new[place.customer]) == 1:
            fits = theirs
        # A row that names no place, such as one with a new phone number, holds for all that it fits.
        found += [(row, number) for number in fits] or [(row, None)]
    return found


def _by_customer(rows: list[Row]) -> defaultdict[str, list[int]]:
    numbers = defaultdict(list)
    for number, row in enumerate(rows):
        numbers[place_of(row).customer].append(number)
    return numbers


def _updated(header: Row, old: Row, new: Row) -> Row:
    was, now = (dict(zip(header, row, strict=True)) for row in (old, new))
    if header == header_of("Customers") and not places.same_place(place_of(old), place_of(new)):
        has_moved = len({names.bare(shown(row["Address"])) for row in (was, now)} - {""}) > 1
        was |= dict.fromkeys(_OF_AN_ADDRESS if has_moved else (), "")
    times = [name for name in TIMES if name in now]
    if not is_blank(now[name] for name in times):
        was |= dict.fromkeys(times, "")
    return tuple({"": was[name], RESET: ""}.get(str(now[name]), now[name]) for name in header)


def _merged_settings(cells: Cells, taken: Cells) -> Cells:
    stated = {row[0]: row[1] for row in taken[1:]}
    known = {row[0] for row in cells[1:]}
    titles, old = zip(*cells[1:], *((title, "") for title in stated if title not in known), strict=True)
    new = _updated(titles, old, tuple(stated.get(title, "") for title in titles))
    return (cells[0], *zip(titles, new, strict=True))


def _carrier_key(cell: Cell) -> str:
    return names.id_key(carrier_called(shown(cell)))


def _carriers(tariff: Cells) -> set[str]:
    return {_carrier_key(row[0]) for row in tariff[1:]}


def _without(kind: str, cells: Cells, carriers: set[str]) -> Cells:
    """Returns a table without the rows of these carriers. In a price list a name holds for the rows below."""
    kept, carrier = [], str(NAMELESS)
    for name, *rest in filled_rows(cells):
        carrier = shown(name) or (carrier if kind in PRICE_LISTS else "")
        if _carrier_key(carrier) not in carriers:
            kept.append((carrier, *rest))
    return (cells[0], *kept)


def _merged_tariff(cells: Cells, taken: Cells) -> Cells:
    titles: dict[object, Cell] = {}
    rows = [_prices(cells[0], row, titles) for row in cells[1:]]
    rows += [_prices(taken[0], row, titles) for row in taken[1:]]
    zones = sorted(titles, key=lambda zone: zone if isinstance(zone, float) else math.inf)
    body = ((*row[:2], *(prices.get(zone, "") for zone in zones)) for row, prices in rows)
    return ((*cells[0][:2], *(titles[zone] for zone in zones)), *body)


def _prices(header: Row, row: Sequence[Cell], titles: dict[object, Cell]) -> tuple[Row, dict[object, Cell]]:
    """A row with its prices by zone, however the zone is spelled; `titles` gains those spellings."""
    prices: dict[object, Cell] = {}
    for number, (title, price) in enumerate(zip(header[2:], row[2:], strict=True)):
        if price != "":
            zone: object = km if (km := zone_km(title)) and km < math.inf else shown(title)
            zone = (zone, number) if zone in prices else zone
            titles.setdefault(zone, title)
            prices[zone] = price
    return tuple(row), prices
