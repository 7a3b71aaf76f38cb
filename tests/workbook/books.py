"""A small clean day as rows, and writers for each kind of file."""

import copy
import csv
import datetime as dt
import zipfile
from dataclasses import replace
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import pytest
import xlwt
from openpyxl import Workbook

from dispatch_app.model import (
    Carrier,
    Day,
    InputError,
    Load,
    Matrix,
    Order,
    Rate,
    Settings,
    Tariff,
    Vehicle,
    Window,
)
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.model.load import NO_LIMIT
from dispatch_app.wording import say
from dispatch_app.workbook import Choices, read_day

LABELS = ("Depot", "7", "Alfa", "Beta")
KM = [[0, 10.5, 20, 30], [10.5, 0, 12, 25], [20, 12, 0, 14], [30, 25, 14, 0]]
MINUTES = [[0, 15, 25, 35], [15, 0, 16, 30], [25, 16, 0, 18], [35, 30, 18, 0]]


def grid(values, labels=LABELS, corner=None):
    return [[corner, *labels], *([label, *row] for label, row in zip(labels, values, strict=True))]


SHEETS = {
    "Orders": [
        ["Order", "Customer", "Name", "Postcode", "Weight kg", "From", "Until"],
        ["A1", "7", "Žluťoučký kůň", "01067", 50.5, dt.time(8), dt.time(12)],
        ["A2", "Alfa", "Dvořák, s.r.o.", "530 02", 1250, dt.time(8, 30), dt.time(14)],
        ["A3", "Beta", "Müller", "537 01", 4, None, None],
    ],
    "Vehicles": [["Vehicle", "Capacity kg", "Cost per km"], ["Van 1", 1500, 9]],
    "Settings": [["Setting", "Value"], ["Depot", "Depot"], ["Date", dt.date(2025, 3, 4)]],
    "Tariff": [["Carrier", "Up to kg", 50, 100], ["Post", 5, 36, 39], ["Post", 10, 52.5, None]],
    "Shortest km": grid(KM),
    "Shortest min": grid(MINUTES),
}
SETTINGS = Settings(depot="Depot", date=dt.date(2025, 3, 4))
VAN = Vehicle(name="Van 1", capacity=NO_LIMIT._replace(kg=1500), cost_per_km=9)
DAY = Day(
    orders=(
        Order(
            id="A1",
            customer="7",
            name="Žluťoučký kůň",
            postcode="01067",
            load=Load(50.5),
            windows=(Window(480, 720),),
        ),
        Order(
            id="A2",
            customer="Alfa",
            name="Dvořák, s.r.o.",
            postcode="530 02",
            load=Load(1250),
            windows=(Window(510, 840),),
        ),
        Order(id="A3", customer="Beta", name="Müller", postcode="537 01", load=Load(4)),
    ),
    vehicles=(with_defaults(VAN, SETTINGS, WITH_DEFAULTS),),
    settings=SETTINGS,
    matrices={"Shortest km": Matrix(LABELS, np.array(KM)), "Shortest min": Matrix(LABELS, np.array(MINUTES))},
    tariff=Tariff((Carrier(name="Post", rates=(Rate(5, 50, 36), Rate(5, 100, 39), Rate(10, 50, 52.5))),)),
)
DAY = replace(DAY, orders=tuple(order.with_usual_service(SETTINGS) for order in DAY.orders))


def clean():
    return copy.deepcopy(SHEETS)


def quiet(day):
    return replace(day, warnings=())


def told(day):
    return "\n".join(map(say, day.warnings))


def refusal(*paths, **options):
    with pytest.raises(InputError) as caught:
        read_day(*paths, **options)
    return str(caught.value)


def answering(read, *answers, choices=None):
    """Calls `read(choices=...)`, and gives each answer in turn to the first question that takes it.

    It fails if an answer was not asked for, so a test shows both that there is a question and where it leads.
    """
    found = read(choices=(choices := choices or Choices()))
    for answer in answers:
        questions = [problem.question for problem in found.questions]
        taking = [q for q in questions if answer in q.answers] or [q for q in questions if q.typed]
        assert taking, f"{answer} answers none of {[*map(str, found.problems)]}"
        found = read(choices=(choices := taking[0].answered(choices, answer)))
    assert found.problems == ()
    return found


def asked(found):
    return [problem.cause.kind for problem in found.questions]


def xlsx(path, sheets, finish=None):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if finish:
        finish(book)
    book.save(path)
    return path


def xls(path, sheets):
    book = xlwt.Workbook()
    styles = {dt.time: xlwt.easyxf(num_format_str="h:mm"), dt.date: xlwt.easyxf(num_format_str="d.m.yyyy")}
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell == "#N/A":
                    sheet.row(down).set_cell_error(across, 0x2A)
                elif cell is not None:
                    sheet.write(down, across, cell, styles.get(type(cell), xlwt.Style.default_style))
    book.save(str(path))
    return path


def _ods_cell(cell):
    match cell:
        case None:
            return "<table:table-cell/>"
        case "#N/A":
            return '<table:table-cell table:formula="of:=NA()"><text:p>#N/A</text:p></table:table-cell>'
        case str():
            paragraph = f"<text:p>{escape(cell)}</text:p>"
            return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'
        case dt.time():
            return f'<table:table-cell office:value-type="time" office:time-value="{cell:PT%HH%MM%SS}"/>'
        case dt.date():
            return f'<table:table-cell office:value-type="date" office:date-value="{cell}"/>'
    return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'


def ods(path, sheets):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    filler = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    tables = "".join(
        f"<table:table table:name={quoteattr(name)}>"
        + "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}{filler}" for row in rows)
        + f'<table:table-row table:number-rows-repeated="1048000">{filler}</table:table>'
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    with zipfile.ZipFile(path, "w") as package:
        package.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        package.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return path


def text_files(folder, sheets, separator=";", encoding="utf-8", suffix=".csv"):
    for name, rows in sheets.items():
        with (folder / f"{name}{suffix}").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)
    return [folder / f"{name}{suffix}" for name in sheets]


def repacked(path, change):
    """Rewrite a package, passing each part's name and bytes through `change`."""
    with zipfile.ZipFile(path) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in parts.items():
            package.writestr(name, change(name, content))
    return path
