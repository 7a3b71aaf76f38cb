"""Finds master data in a workbook or on the clipboard."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

from dispatch_app.desk.firm import tables
from dispatch_app.desk.firm.conversion import cells_of, lists_orders, raise_if_any
from dispatch_app.desk.firm.tables import (
    Cells,
    Tables,
    workbook_kind,
)
from dispatch_app.model import InputError, Matrix, Tariff
from dispatch_app.store import Firm
from dispatch_app.store.store import Layouts
from dispatch_app.wording import LANGUAGES, Fact, speaking, tr
from dispatch_app.workbook import (
    Choices,
    columns,
    files,
    finding,
    headers,
    names,
    tariff_layout,
    values,
)
from dispatch_app.workbook.cells import Sheet
from dispatch_app.workbook.findings import Findings
from dispatch_app.workbook.headers import Header, Meaning
from dispatch_app.workbook.matrices import read_matrices
from dispatch_app.workbook.settings import read_record
from dispatch_app.workbook.tables import Table
from dispatch_app.workbook.tariff_layout import Role
from dispatch_app.workbook.tariffs import read_tariff

OF_THE_TARIFF = ("Tariff", "Carriers", "Zones")


@dataclass(frozen=True)
class Taken:
    tables: Tables
    matrices: Mapping[str, Matrix]
    notices: tuple[Fact, ...]
    from_orders: bool = False
    """Its customers are those of a day's orders, not of a list of customers."""


def from_workbook(path: Path, layouts: Layouts | None = None) -> Taken:
    """Whatever master data the file holds; it need not be a whole day. Raises InputError."""
    sheets, findings = files.read_file(path), Findings()
    for sheet in sheets:
        _use_workbook_names(sheet)
    choices = Choices(
        sheets={s.name: "Orders" for s in sheets if names.bare(s.title) in _in_any_language("Customers")},
        columns={key: layout.columns for key, layout in (layouts or {}).items()},
    )
    found = finding.find(sheets, choices, findings)
    matrices = read_matrices(found.matrices, names.Spellings(), choices, findings)
    raise_if_any(findings.problems)
    matrices = _worth_keeping(matrices, found, findings)
    taken = {
        kind: cells for kind, cells in _tables(found.tables, findings).items() if tables.filled_rows(cells)
    }
    if not taken and not matrices:
        raise InputError(Fact("firm.nothing_to_take", file=path.name), *findings.warnings)
    from_orders = "Orders" in found.tables and lists_orders(found.tables["Orders"][1])
    return Taken(taken, matrices, tuple(dict.fromkeys(findings.warnings)), from_orders)


def from_pasted(kind: str, rows: Sequence[Sequence[str]]) -> Taken | None:
    """None unless the rows say what their columns are. Raises InputError."""
    sheet, findings = Sheet(tr("Pasted rows")), Findings()
    for number, row in enumerate(rows, 1):
        if filled := {column: cell for column, cell in enumerate(row, 1) if cell}:
            sheet.rows[number] = dict(filled)
    _use_workbook_names(sheet)
    if header := _pasted_header(kind, sheet):
        taken = _tables({workbook_kind(kind): (sheet, header)}, findings, kind)
        return Taken(taken, {}, tuple(findings.warnings), lists_orders(header))
    return None


def _tables(
    found: Mapping[str, tuple[Sheet, Header]], findings: Findings, only: str = ""
) -> dict[str, Cells]:
    published = _published_tariff(found, findings)
    kinds = [kind for kind in ([only] if only else tables.FIELDS) if workbook_kind(kind) in found]
    return published | {
        kind: cells_of(kind, *found[workbook_kind(kind)], findings) for kind in kinds if kind not in published
    }


def _published_tariff(found: Mapping[str, tuple[Sheet, Header]], findings: Findings) -> dict[str, Cells]:
    """A price list that is laid out otherwise than ours has no cell for a mistake, so it must be right."""
    if "Tariff" not in found or tariff_layout.layout_of(*found["Tariff"]).roles.keys() - {Role.CARRIER} == {
        Role.KG
    }:
        return {}
    own = Findings(warnings=findings.warnings)
    read = {
        kind: Table(*found[kind], names.Spellings(), Choices(), own)
        for kind in OF_THE_TARIFF
        if kind in found
    }
    cells = tables.tables_of(Firm(tariff=read_tariff(read, Tariff())))
    raise_if_any(own.problems)
    return {kind: cells[kind] for kind in OF_THE_TARIFF}


def _worth_keeping(
    matrices: dict[str, Matrix], found: finding.Found, findings: Findings
) -> dict[str, Matrix]:
    """Stored, an estimate would pass for real roads, and km without minutes would stop every day."""
    estimated: frozenset[str] = frozenset()
    if "Settings" in found.tables:
        sheet, header = deepcopy(found.tables["Settings"])
        stated = read_record(Table(sheet, header, names.Spellings(), Choices(), Findings()))
        estimated = columns.ESTIMATED_ROADS[stated.get("Estimated roads", "none")]
    kept = {}
    for name, matrix in matrices.items():
        roads = name.split()[0]
        if roads.lower() in estimated:
            findings.warn(Fact("firm.estimate_not_taken", sheet=name))
        elif lacking := {f"{roads} km", f"{roads} min"} - matrices.keys():
            findings.warn(Fact("firm.unpaired_not_taken", sheet=name, lacking=min(lacking)))
        else:
            kept[name] = matrix
    return kept


def _in_any_language(title: str) -> set[str]:
    spellings = set()
    for code in LANGUAGES:
        with speaking(code):
            spellings.add(names.bare(tr(title)))
    return spellings


def _use_workbook_names(sheet: Sheet) -> None:
    standing = _in_any_language(tables.STANDING_CIRCUIT)
    for cells in (sheet.rows[number] for number in headers.first_rows(sheet)):
        for column, cell in cells.items():
            if isinstance(cell, str) and names.bare(cell) in standing:
                cells[column] = "Vehicle"


def _pasted_header(kind: str, sheet: Sheet) -> Header | None:
    if kind == "Settings":
        known = (h for h in headers.candidates(sheet, [kind], Choices()) if len(h.names) == 2)
        return next(known, None)
    if len(sheet.rows) < 2:
        return None
    top, below, *_ = sheet.rows
    choices = Choices(header_rows={sheet.name: top})
    if kind in ("Tariff", "Zones") and (published := tariff_layout.find(sheet, choices, kind)):
        return published
    header = next(headers.candidates(sheet, [workbook_kind(kind)], choices), None)
    if header is None:
        return None
    if kind == "Tariff":
        # A carrier's own price list has any words, or none, above its weights.
        if "Up to kg" not in header.names and _is_band(sheet, below) and not _is_band(sheet, top):
            header.meanings[1] = Meaning(columns.TARIFF["Up to kg"])
        return header if "Up to kg" in header.names else None
    exact = any(
        names.bare(header.texts[n]) in names.titles(m.column.name) for n, m in header.meanings.items()
    )
    has_figures = any(map(values.is_number, sheet.rows[top].values()))
    return header if (exact or len(header.names) > 1) and not has_figures else None


def _is_band(sheet: Sheet, row: int) -> bool:
    return values.is_number(values.band_ends(sheet.cell(row, 1) or "")[-1])
