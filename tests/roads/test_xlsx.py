"""Editing an .xlsx as other programs write it."""

import re
import zipfile

import openpyxl

from dispatch_app.workbook.writing.patching import Package


def rewritten(path, change):
    with zipfile.ZipFile(path) as file:
        parts = {name: file.read(name).decode() for name in file.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w") as file:
        for name, content in parts.items():
            file.writestr(name, content)


def test_prefixed_names_and_formulas_that_stay(tmp_path):
    def as_another_program(parts):
        sheet = re.sub(r"<(/?)(?=\w)", r"<\1x:", parts["xl/worksheets/sheet1.xml"])
        parts["xl/worksheets/sheet1.xml"] = sheet.replace("xmlns=", "xmlns:x=")

    book, path = openpyxl.Workbook(), tmp_path / "day.xlsx"
    book.active["A1"], book.active["C1"], book.active["B3"] = "left", "=1+1", "last"
    book.save(path)
    rewritten(path, as_another_program)
    package = Package(path)
    cells = {(1, 2): "=text", (1, 3): 2.5, (2, 1): "between", (4, 3): "<new>"}
    assert package.set_cells("Sheet", cells) == [(1, 3)]
    package.set_cells("Added", {(1, 1): "a", (1, 3): 1.5})
    package.save(path)
    again = openpyxl.load_workbook(path)
    rows = [("left", "=text", "=1+1"), ("between", None, None), (None, "last", None), (None, None, "<new>")]
    assert list(again["Sheet"].values) == rows and again["Sheet"]["B1"].data_type == "s"
    assert list(again["Added"].values) == [("a", None, 1.5)]
