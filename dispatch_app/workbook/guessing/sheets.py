"""Decides what each sheet holds: by the planner's choice, by its name, or else by its content."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from dispatch_app.wording import Fact
from dispatch_app.workbook import values
from dispatch_app.workbook.cells import Sheet, shown
from dispatch_app.workbook.fields import FIELDS, MATRIX, REQUIRED, TABLES, named
from dispatch_app.workbook.guessing import (
    evidence,
    headers,
    lexicon,
    matrices,
    price_lists,
    vocabulary,
    weight_classes,
)
from dispatch_app.workbook.guessing.evidence import Shape
from dispatch_app.workbook.mapping import NOT_USED, Choices, MappedSheet, Option, SheetQuestion, titled
from dispatch_app.workbook.mapping.headers import first_rows
from dispatch_app.workbook.reading import Findings
from dispatch_app.workbook.values import names

_LOADS = {"Weight kg", "Volume m3", "Pallets", "Unit weight kg"}
_PLACES = {
    "Name",
    "Last name",
    "Address",
    "Street",
    "Town",
    "Postcode",
    "Latitude",
    "Coordinates",
    "Billing name",
    "Billing address",
}
_SHORT_FORMS = {"Rates": "Tariff", "Surcharges": "Carriers"}
_ONLY_IN_LONG_FORMS = ("Per", "Above", "Started", "When", "Percent", "Percent of cash")
_TOLD_BY_CONTENT = [kind for kind in TABLES if kind not in ("Places", *_SHORT_FORMS)]
_OF_ORDERS = {"order", "customer", "recipient", "shipment"}
_OF_LOADS = {*_OF_ORDERS, "destination"}
_OF_FLEETS = {"capacity", "payload"}


class Claim(NamedTuple):
    """A sheet that may hold one of the day's tables or matrices."""

    mapped: MappedSheet
    is_named: bool
    """Whether its name, its mapping or the planner says so, and not its content alone."""


def find(
    sheets: Sequence[Sheet],
    confirmed: Sequence[MappedSheet],
    choices: Choices,
    findings: Findings,
    whole_day: bool = True,
) -> list[MappedSheet]:
    """Returns the sheets to read: the confirmed ones, and those of the others that hold something of a day.

    It asks where two hold the same, and about a file of which nothing would be used.
    """
    claims = [Claim(mapped, is_named=True) for mapped in confirmed]
    by_classes = {mapped.sheet: mapped for mapped in weight_classes.find(sheets, choices)}
    claims += (Claim(mapped, is_named=True) for mapped in by_classes.values())
    claims += filter(None, (_claim(sheet, choices) for sheet in sheets if sheet not in by_classes))
    claimed = {claim.mapped.sheet for claim in claims}
    spare = [
        sheet
        for sheet in sheets
        if sheet not in claimed and not sheet.hidden and _named_kind(sheet) != "Help"
    ]
    if spare and all(claim.mapped.kind != "Orders" for claim in claims):
        largest = max(spare, key=lambda sheet: len(sheet.rows))
        claims.append(Claim(headers.assumed(largest, "Orders", choices), is_named=False))
        spare.remove(largest)
    claims = [_unless_price_list(claim, choices) for claim in claims]
    if not whole_day and any(map(_lists_customers, claims)):  # Master data wants them, not one day's orders.
        claims = [claim for claim in claims if _lists_customers(claim) or claim.mapped.kind != "Orders"]
    rivals = defaultdict(list)
    for claim in claims:
        for held in claim.mapped.holds:
            rivals[held].append(claim)
    beaten = {loser for held, theirs in rivals.items() for loser in _beaten(held, theirs, choices, findings)}
    found = [claim.mapped for claim in claims if claim.mapped not in beaten]
    for mapped, is_named in claims:
        if not is_named and mapped in found and mapped.holds - {"Orders", "Vehicles"}:
            findings.remark(Fact("layout.holds", names=tuple(map(named, sorted(mapped.holds)))), mapped)
    _see_to_spare(spare, found, findings)
    return found


def _lists_customers(claim: Claim) -> bool:
    return claim.mapped.kind == "Orders" and names.is_among(claim.mapped.sheet.title, vocabulary.CUSTOMERS)


def _see_to_spare(spare: Sequence[Sheet], found: Sequence[MappedSheet], findings: Findings) -> None:
    lacking = [
        kind
        for kind in FIELDS
        if kind in ("Legs", "Matrix") or (kind in TABLES and all(each.kind != kind for each in found))
    ]
    for sheet in (sheet for sheet in spare if len(sheet.rows) > 1 or not _named_kind(sheet)):
        beside = [mapped for mapped in found if mapped.sheet.file == sheet.file]
        likely = names.likely(
            sheet.title, [*(kind for kind in lacking if kind in TABLES), *MATRIX], vocabulary.SHEETS
        )
        if beside and not likely:
            findings.remark(Fact("layout.unused_sheet", sheet=sheet.name), beside[0], placed=False)
            continue
        offered = (
            *titled(filter(None, [likely])),
            NOT_USED,
            *titled(kind for kind in lacking if kind != likely),
        )
        findings.refuse(Fact("doubt.sheet"), sheet, question=SheetQuestion(sheet=sheet.name, options=offered))


def _unless_price_list(claim: Claim, choices: Choices) -> Claim:
    """Its postcodes would pass for orders, and its refusal would speak of customers."""
    mapped = claim.mapped
    if (
        mapped.kind == "Orders"
        and not (claim.is_named or _is_assigned(mapped))
        and price_lists.prices_no_weights(mapped)
    ):
        return claim._replace(mapped=headers.assumed(mapped.sheet, "Tariff", choices))
    return claim


def _named_kind(sheet: Sheet) -> str | None:
    return names.known_as(sheet.title, vocabulary.SHEETS, vocabulary.SHEETS)


def _claim(sheet: Sheet, choices: Choices) -> Claim | None:
    chosen = choices.sheets.get(sheet.name)
    kind = None if chosen else _named_kind(sheet)
    if not chosen and (long_form := _long_form(sheet, kind, choices)):
        return Claim(long_form, is_named=True)
    kind = _SHORT_FORMS.get(kind or "", kind)
    stated = chosen or kind
    published = price_lists.find(sheet, choices, stated) if stated or not sheet.hidden else None
    if published and (stated or not _heads_a_list(sheet, published.row, choices)):
        return Claim(published, bool(stated))
    if chosen in TABLES or chosen == "Weight classes":
        return Claim(_header_of(sheet, chosen, choices), is_named=True)
    by_name = _header_of(sheet, kind, choices) if kind in TABLES else None
    if by_name and _is_convincing(by_name):
        return Claim(by_name, is_named=True)
    if kind in ("Places", "Products"):  # Customers and order lines are listed under those names too.
        by_name = None
    matrix = matrices.find(sheet, choices)
    if matrix and (chosen or matrix.is_named):
        return Claim(matrix.mapped, is_named=True)
    by_content = (
        mapped
        for mapped in filter(_is_convincing, headers.candidates(sheet, _TOLD_BY_CONTENT, choices))
        if mapped.kind != "Tariff" or not _is_headed_above(sheet, mapped.row, choices)
    )
    best = max(by_content, key=_strength, default=None)
    if by_name and (best is None or kind in ("Orders", "Vehicles")):
        return Claim(by_name, is_named=True)
    # Prose about the tables has their words too.
    if sheet.hidden or (kind == "Help" and best and best.kind != "Orders"):
        return None
    if matrix and (best is None or matrix.mapped.kind == "Matrix" or matrix.mapped.row <= best.row):
        return Claim(matrix.mapped, is_named=False)
    return Claim(best, is_named=False) if best else None


def _long_form(sheet: Sheet, named: str | None, choices: Choices) -> MappedSheet | None:
    """Returns the sheet as Rates or Surcharges if it has our own columns. Other lists are called so too."""
    titles = (shown(cell) for row in first_rows(sheet)[:1] for cell in sheet.row(row).values())
    hinted = {names.known_as(title, _ONLY_IN_LONG_FORMS) for title in islice(titles, 30)}
    for kind in _SHORT_FORMS if named in _SHORT_FORMS or hinted - {None} else ():
        mapped = _header_of(sheet, kind, choices)
        is_telling = bool(mapped.names & {*_ONLY_IN_LONG_FORMS})
        is_plain = kind == named and (mapped.is_ours or is_telling) and mapped.names - {"Carrier", "Minimum"}
        if "Carrier" in mapped.names and (is_plain or (is_telling and mapped.is_ours)):
            return mapped
    return None


def _heads_a_list(sheet: Sheet, row: int, choices: Choices) -> bool:
    """A fleet also has a weight and prices, and so may look like a tariff."""
    fleets = (header for header in headers.candidates(sheet, ["Vehicles"], choices) if header.row == row)
    is_fleet = any("Vehicle" in header.names and len(header.names) > 2 for header in fleets)
    return is_fleet or _is_headed_above(sheet, row, choices)


def _is_headed_above(sheet: Sheet, row: int, choices: Choices) -> bool:
    """Returns whether this row belongs to a list of orders or vehicles that is headed above it."""
    # A row with a date is data, also where it is as wide as the header above it.
    is_data = any(evidence.shape_of(cell) in Shape.DATE | Shape.STAMP for cell in sheet.row(row).values())
    least = sheet.width(row) + (not is_data)
    wider = (sheet.row(n) for n in first_rows(sheet) if n < row and sheet.width(n) >= least)
    if any(not any(map(values.is_number, cells.values())) for cells in wider):
        return True
    above = takewhile(
        lambda header: 0 < header.row < row, headers.candidates(sheet, ["Orders", "Vehicles"], choices)
    )
    return any(_is_convincing(header) and len(header.names) > 2 for header in above)


def _header_of(sheet: Sheet, kind: str, choices: Choices) -> MappedSheet:
    mapped = max(headers.candidates(sheet, [kind], choices), key=_strength, default=None)
    return mapped if mapped and mapped.names else headers.assumed(sheet, kind, choices)


def _is_assigned(mapped: MappedSheet) -> bool:
    """Returns whether the planner has given one of its columns a field."""
    return any(mapped.columns[number].field for number in mapped.answered)


def _strength(mapped: MappedSheet) -> tuple[bool, bool, int]:
    has_two_rows = any(len(forms) > 1 for forms in mapped.spellings.values())
    return _is_assigned(mapped), has_two_rows and _is_convincing(mapped), len(mapped.names)


def _is_convincing(mapped: MappedSheet) -> bool:
    known = mapped.names
    if not known:
        return False
    senses = headers.senses(mapped)
    match mapped.kind:
        case "Orders":
            return _lists_orders(known, senses) and not (
                senses & _OF_FLEETS and not _subjects(mapped) & _OF_ORDERS
            )
        case "Vehicles" if not _is_assigned(mapped):
            return _is_fleet(mapped, senses)
        case "Products":
            is_of_goods = bool(senses & {"item", "sku"}) and not senses & {
                *_OF_LOADS,
                *_OF_FLEETS,
                "address",
                "town",
            }
            return (
                "Item" in known
                and len(known) > 1
                and (is_of_goods or _named_kind(mapped.sheet) == "Products")
            )
        case "Places":
            return "Place" in known and senses.isdisjoint({*_OF_ORDERS, "weight", "kg", "demand", "pallets"})
        case "Tariff":
            own = {mapped.column_of("Carrier"), mapped.column_of("Up to kg")}
            others = [text for column, text in headers.texts(mapped).items() if column not in own]
            zones = [text for text in others if any(letter.isdigit() for letter in text)]
            return "Up to kg" in known and bool(others) and len(zones) > len(others) / 2
    return known.issuperset(REQUIRED[mapped.kind]) and len(known) > 1


def _lists_orders(known: set[str], senses: set[str]) -> bool:
    has_what, has_where = bool(known & {"Order", *_LOADS}), bool(known & _PLACES)
    is_addressed = len(known & _PLACES) > 1 and "vehicle" not in senses
    is_load_list = "Order" in known and bool(known & _LOADS) and bool(senses & _OF_LOADS)
    is_catalogue = known & _PLACES == {"Name"} and bool(senses & {"item", "sku"}) and not senses & _OF_LOADS
    return (
        (has_what and has_where and not is_catalogue)
        or is_addressed
        or is_load_list
        or ("Customer" in known and len(known) > 1)
    )


def _subjects(mapped: MappedSheet) -> set[str]:
    """`Max orders` is said of a vehicle."""
    each = map(lexicon.senses_of, headers.texts(mapped).values())
    return {sense for senses in each if "max" not in senses for sense in senses}


def _is_fleet(mapped: MappedSheet, senses: set[str]) -> bool:
    """Orders too may name a vehicle, a driver, times and pallets."""
    column = mapped.column_of("Vehicle")
    if "order" in _subjects(mapped):
        return False
    if mapped.names & {"Capacity kg", "Cost per km"} or (column and senses & _OF_FLEETS):
        return bool(column) or len(mapped.names) > 1
    title = lexicon.senses_of(headers.texts(mapped).get(column or 0, ""))
    is_named = bool(title & {"vehicle", "plate"}) and not senses & _OF_ORDERS
    return is_named and (len(mapped.names) > 1 or bool(senses & {"weight", "kg", "demand"}))


def _beaten(held: str, rivals: list[Claim], choices: Choices, findings: Findings) -> list[MappedSheet]:
    """Returns all but one of the sheets that hold the same. It asks unless a name or the planner decides."""

    def rank(claim: Claim) -> tuple[bool, ...]:
        mapped = claim.mapped
        has_its_name = bool(mapped.confirmed and mapped.confirmed.name == mapped.sheet.title)
        return mapped.sheet.name in choices.sheets, has_its_name, claim.is_named, bool(mapped.names & _LOADS)

    filled = [claim for claim in rivals if max(claim.mapped.sheet.rows) > claim.mapped.row] or rivals[:1]
    # A name decides only within a file: a second file of orders was given in order to be read.
    files = {claim.mapped.sheet.file for claim in filled}
    top = {file: max(rank(claim) for claim in filled if claim.mapped.sheet.file == file) for file in files}
    best = [claim.mapped for claim in filled if rank(claim) == top[claim.mapped.sheet.file]]
    best = [mapped for mapped in best if mapped.sheet.name in choices.sheets] or best
    if len(best) > 1:
        called = tuple(mapped.sheet.name for mapped in best)
        for mapped in best:
            offered = (Option(held, Fact("answer.use_sheet", sheet=mapped.sheet.name)), NOT_USED)
            question = SheetQuestion(sheet=mapped.sheet.name, options=offered)
            findings.refuse(
                Fact("doubt.rival_sheets", sheets=called, name=held), mapped.sheet, question=question
            )
    for mapped in (claim.mapped for claim in filled if claim.mapped not in best):
        remark = Fact("layout.second_sheet", sheet=mapped.sheet.name, name=held, used=best[0].sheet.name)
        findings.remark(remark, best[0], placed=False)
    return [claim.mapped for claim in rivals if claim.mapped is not best[0]]
