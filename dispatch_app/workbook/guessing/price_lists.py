"""Recognises a price list as carriers publish it, or a list of its zones."""

import re
from pathlib import PurePath

from dispatch_app.workbook.cells import Cell, Sheet, shown
from dispatch_app.workbook.fields import FIELDS
from dispatch_app.workbook.guessing import headers, matrices
from dispatch_app.workbook.guessing import price_layout as layout
from dispatch_app.workbook.guessing.price_layout import (
    FIELD_OF,
    PLACES,
    Header,
    Role,
    TariffLayout,
    noun_of,
    without_noun,
)
from dispatch_app.workbook.mapping import Choices, ColumnMapping, MappedSheet
from dispatch_app.workbook.mapping.headers import WIDEST, first_rows
from dispatch_app.workbook.values import bands, countries, names, units

_KINDS = ("Tariff", "Zones")
_TITLE = "rates?$|.*rates$|ratecard|tarif|pricing|pricelist|cenn?ik|preisliste|versandkosten|frachtrate"
_OF_ORDERS = {"Order", "Customer", "Name", "Address", "Street", "Town", "Latitude", "Item", "Delivery date"}


def find(sheet: Sheet, choices: Choices, named: str | None) -> MappedSheet | None:
    """Returns the sheet as a Tariff or Zones table. `named` is what its name or the planner says it is."""
    if named not in (None, *_KINDS) or (not named and matrices.find(sheet, Choices())):
        return None
    hopeful = {row for row in first_rows(sheet) if _may_be_header(sheet, row)}
    for mapped in headers.candidates(sheet, _KINDS, choices) if hopeful else ():
        if mapped.row not in hopeful:
            continue
        header = layout.header_of(mapped)
        if mapped.kind == "Zones":
            found = TariffLayout(layout.roles_of(header, (), []))
            is_found = named != "Tariff" and _is_zone_list(found, header)
        else:
            found = layout.layout_of(sheet, header)
            is_found = named != "Zones" and _is_tariff(found, sheet, header, bool(named))
        # A column called `key` passes for order ids too, but orders have no weight bands above them.
        is_keyed = Role.KEY in found.roles and bool(found.weights)
        if is_found and (
            named or is_keyed or not _lists_orders(sheet, header, headers.senses(mapped), found)
        ):
            fields = {
                c: FIELD_OF[role] for role, c in found.roles.items() if FIELD_OF[role] in FIELDS[mapped.kind]
            }
            answered = {number: mapped.columns[number] for number in mapped.answered}
            mapped.columns = {number: ColumnMapping(field=name) for number, name in fields.items()} | answered
            return mapped
    return None


def prices_no_weights(mapped: MappedSheet) -> bool:
    """Returns whether these supposed orders are a carrier's prices by something else, such as value."""
    titles, is_titled = headers.texts(mapped).values(), _is_titled(mapped.sheet)
    roles = set(map(layout.role_of, titles))
    has_places = bool(roles & PLACES) or any(map(layout.is_region, titles))
    is_priced = any(noun_of(title) is Role.PRICE for title in titles)
    telling = {*_OF_ORDERS, "Weight kg"} - ({"Name"} if is_titled else set())
    is_of_orders = mapped.names & telling or {"customer", "recipient"} & headers.senses(mapped)
    return is_priced and not is_of_orders and (is_titled or (has_places and Role.PRICE in roles))


def _is_titled(sheet: Sheet) -> bool:
    """Returns whether the name of the sheet or its file says that it is a price list."""
    is_untitled = re.fullmatch(r"(?:Sheet|List|Tabelle|Hárok) ?1", sheet.title)
    title = PurePath(sheet.file).stem if is_untitled else sheet.title
    return any(re.match(_TITLE, word) for word in names.words(title))


def _lists_orders(sheet: Sheet, header: Header, senses: set[str], found: TariffLayout) -> bool:
    """A price list too may number and name its rows, if its title or its bands leave no doubt."""
    is_clear = _is_titled(sheet) or {Role.KG, Role.KG_FROM} <= found.roles.keys()
    harmless = {"Order", "Name", "Town", "Item"} if is_clear and not {"order", "shipment"} & senses else ()
    # After B, a C is a zone and not the Czech for a number.
    zones = {c for c, title in header.texts.items() if title == "C" and header.texts.get(c - 1) == "B"}
    named = matrices.order_columns(sheet, header.row, but={*zones, found.roles.get(Role.ZONE)})
    return bool(named & _OF_ORDERS.difference(harmless))


def _is_worded(cell: Cell) -> bool:
    """Returns whether it is a band beyond doubt, and no bare figure."""
    return isinstance(cell, str) and bool(bands.side_of(without_noun(cell)) or noun_of(cell) in layout.BANDS)


def _may_be_header(sheet: Sheet, row: int) -> bool:
    cells = sheet.row(row).values() if 1 < sheet.width(row) <= WIDEST else ()
    return any(isinstance(cell, str) and (noun_of(cell) or bands.side_of(cell)) for cell in cells) or any(
        layout.is_bare(shown(cell), layout.UPPER) for cell in cells
    )


def _is_zone_list(found: TariffLayout, header: Header) -> bool:
    roles = found.roles
    has_both = {Role.POSTCODE, Role.ZONE} <= roles.keys()
    return has_both and not roles.keys() & {Role.PRICE, Role.KG} and len(header.texts) <= len(roles) + 1


def _is_tariff(found: TariffLayout, sheet: Sheet, header: Header, is_named: bool) -> bool:
    roles, body = found.roles, layout.first_rows_of(sheet, header)
    others = [c for c in header.texts if c not in (*roles.values(), *found.weights, *header.unused)]
    if found.weights:
        is_worded = all(_is_worded(header.texts[column]) for column in found.weights)
        is_clear = is_named or is_worded or bool(roles.keys() & {Role.POSTCODE, Role.ZONE})
        return (
            is_clear
            and len(found.weights) > (0 if is_named else 1)
            and layout.are_prices(found.weights, body)
        )
    if not body or not (found.has_bands or found.by_weight):
        return False
    if Role.PRICE in roles and not (is_named or layout.are_prices((roles[Role.PRICE],), body)):
        return False
    if not found.has_bands:
        # Goods are priced per kg too, but not by carrier or place.
        return is_named or found.has_places or Role.CARRIER in roles
    if Role.PRICE in roles:
        is_named = is_named or _is_titled(sheet)
        # A list of parcels also has postcodes, weights and prices.
        if Role.KG not in roles:
            return is_named or Role.KG_FROM in roles or not (found.has_places or others)
        is_banded = Role.KG_FROM in roles or any(_is_worded(cells.get(roles[Role.KG], "")) for cells in body)
        is_banded = is_banded or bool(layout.UPPER.intersection(names.words(header.texts[roles[Role.KG]])))
        return is_named or is_banded or not (found.has_places or others)
    others = [c for c in others if not all(units.factor(shown(cells.get(c)), "kg") for cells in body)]
    zones = [column for column in others if layout.are_prices((column,), body)]
    is_zoned = [c for c in zones if layout.is_zone_name(header.texts[c])]
    is_named = is_named or _is_titled(sheet) or countries.are_countries([header.texts[c] for c in zones])
    return len(zones if is_named else is_zoned) > len(others) / 2
