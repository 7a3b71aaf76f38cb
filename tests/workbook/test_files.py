"""Every kind of file gives the clean day, or a clear refusal."""

import datetime as dt
import re
from pathlib import Path

import numpy as np
import pytest
from openpyxl.styles import Font

from dispatch_app.model import InputError
from dispatch_app.workbook import limits, read_day
from dispatch_app.workbook.cells import Area, Faulty, Formatted
from dispatch_app.workbook.files import large_sheets, read_file, read_pasted
from tests.workbook import books
from tests.workbook.books import DAY, grid, quiet, refusal, told

WRITERS = {"xlsx": books.xlsx, "xlsm": books.xlsx, "xls": books.xls, "ods": books.ods}


@pytest.mark.parametrize("suffix", WRITERS)
def test_workbooks(tmp_path, sheets, suffix):
    assert read_day(WRITERS[suffix](tmp_path / f"den č. 1.{suffix}", sheets)) == DAY


@pytest.mark.parametrize("suffix", WRITERS)
def test_an_error_cell_is_never_read_as_empty(tmp_path, sheets, suffix):
    sheets["Orders"][1][4] = "#N/A"
    path = WRITERS[suffix](tmp_path / f"day.{suffix}", sheets)
    assert refusal(path) == 'Orders, cell E2: Weight kg "#N/A" cannot be read. It is an error value.'


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1250", "cp852", "iso8859-2"]
)
def test_text_files(tmp_path, sheets, separator, encoding):
    assert quiet(read_day(*books.text_files(tmp_path, sheets, separator, encoding, ".txt"))) == DAY


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Søren Århus", "cp1252"),
        ("Лази", "cp1251"),
        ("Łódź", "cp1250"),
        ("Přelouč", "cp1250"),
        ("Bäckerei Groß", "cp1252"),
    ],
)
def test_a_short_file_in_a_code_page(tmp_path, name, encoding):
    [path] = books.text_files(tmp_path, {"x": [["Customer", "Name"], ["7", name]]}, encoding=encoding)
    [sheet] = read_file(path)
    assert (sheet.cell(2, 2), sheet.encoding) == (name, encoding)
    [chosen] = read_file(path, "CP437")
    assert (chosen.cell(2, 2), chosen.encoding) == (name.encode(encoding).decode("cp437"), "cp437")


def test_pasted_rows_with_a_workbook_of_the_rest(saved, sheets):
    rows = sheets.pop("Orders")
    pasted = "\r\n".join("\t".join(str(cell or "") for cell in row) for row in rows)
    assert read_day(saved(), pasted=pasted) == DAY


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            b"Customer,Weight kg,Pallets\n7,50,5,1\nAlfa,3,1\n",
            "row 2: This row has more fields (4) than the header (3)",
        ),
        (b"Customer,Weight kg,Pallets\n7,50,5,\nAlfa,3,\n", "row 2: This row has more fields (4)"),
        (b'Customer;Name\n7;"Open\nAlfa;Shut\n', "Line 2 has a quotation mark"),
        ("Customer;Name\n7;Žluťoučký kůň\nAlfa;".encode() + b"\xff", "line 3 is damaged"),
        (b"<html><table>", "web page"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + b"\x01" * 99, "neither a workbook nor a text file"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"", "empty"),
    ],
)
def test_broken_files(tmp_path, content, message):
    (tmp_path / "orders.csv").write_bytes(content)
    assert message in refusal(tmp_path / "orders.csv")


def test_an_xls_whose_directory_runs_in_a_circle(tmp_path, sheets):
    path = books.xls(tmp_path / "day.xls", sheets)
    content = bytearray(path.read_bytes())
    directory, table = (int.from_bytes(content[at : at + 4], "little") for at in (48, 76))
    link = 512 * (table + 1) + 4 * directory
    content[link : link + 4] = content[48:52]
    path.write_bytes(content)
    assert "damaged" in refusal(path)


def test_missing_file_and_folder(tmp_path):
    assert "There is no file" in refusal(tmp_path / "gone.xlsx")
    assert "is a folder" in refusal(tmp_path)


def test_formulas_go_by_their_stored_values(saved, sheets):
    sheets["Orders"][1][4] = "=101/2"
    assert 'cell E2: Weight kg "=101/2" cannot be read. It is a formula' in refusal(saved())
    stored = books.repacked(saved(), lambda _, xml: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>50.5</v>", xml))
    assert read_day(stored) == DAY


def test_formats_that_carry_meaning(saved, sheets):
    sheets["Orders"][1][3], sheets["Orders"][2][3] = 1067, 53002
    sheets["Traffic"] = [["From", "Speed %"], ["7:00", 0.6]]

    def finish(book):
        book["Orders"]["D2"].number_format = "00000"
        book["Orders"]["D3"].number_format = r"000\ 00"
        book["Orders"]["E2"].number_format = '0.0 "kg, dry"'
        book["Traffic"]["B2"].number_format = "0%"

    day = read_day(saved(finish=finish))
    assert (day.orders, day.traffic) == (DAY.orders, ((420, 0.6),))


def test_a_sheet_formatted_to_its_last_cell(saved):
    empty = b"".join(
        b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(900_000, 1_048_576)
    )
    stray = b'<row r="1048576"><c r="XFD1048576"><v>7</v></c></row></sheetData>'
    path = books.repacked(
        saved(), lambda name, xml: xml.replace(b"</sheetData>", empty + stray) if "sheet1" in name else xml
    )
    day = read_day(path)
    assert quiet(day) == DAY
    assert "row 1048576" in told(day)


def test_cells_without_addresses(saved, sheets):
    sheets["Shortest km"][0][0] = sheets["Shortest min"][0][0] = "-"
    assert read_day(books.repacked(saved(), lambda _, xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml))) == DAY


@pytest.mark.parametrize("as_text", [False, True])
def test_long_rows_with_gaps_text_and_faults(tmp_path, saved, sheets, as_text):
    labels = [*books.LABELS, *range(100, 166)]
    legs = np.random.default_rng(1).uniform(1, 99, (70, 70)).round(1)
    np.fill_diagonal(legs, 0)
    rows = grid(legs.tolist(), labels)
    sheets["Shortest km"] = rows
    rows[5][9], rows[6][10], rows[7][7], rows[9][20], rows[11][1] = None, None, "x", "12,5", -1
    legs[4, 8], legs[5, 9], legs[8, 19], legs[10, 0] = np.nan, np.nan, 12.5, np.nan

    def paths():
        return books.text_files(tmp_path, sheets) if as_text else [saved()]

    np.testing.assert_array_equal(read_day(*paths()).matrices["Shortest km"].values, legs)
    rows[30][26] = "far"
    assert 'cell AA31: The leg "far" cannot be read' in refusal(*paths())


@pytest.fixture
def by_calamine(monkeypatch):
    """The names of the sheets that calamine has read."""
    names, read = [], large_sheets.read
    monkeypatch.setattr(large_sheets, "read", lambda *a: (names.append(a[1].sheets[-1].name), read(*a)))
    return names


@pytest.fixture
def legs(sheets, monkeypatch):
    """The roads become a from-to list, and the limits shrink until it is a long one."""
    monkeypatch.setattr(limits, "ROWS", 20)
    monkeypatch.setattr(large_sheets, "FEWEST_CELLS", 1000)
    labels = [*books.LABELS, "R&D <1>", "Žďár", *range(100, 114)]
    legs = np.random.default_rng(1).uniform(1, 99, (20, 20)).round(1)
    np.fill_diagonal(legs, 0)
    del sheets["Shortest km"], sheets["Shortest min"]
    listed = [[labels[a], labels[b], leg, leg] for (a, b), leg in np.ndenumerate(legs)]
    sheets["Roads"] = [["From", "To", "km", "min"], *listed]
    return legs


def test_a_long_list_keeps_its_gaps_texts_and_faults(saved, sheets, legs, by_calamine):
    rows = sheets["Roads"]
    rows[102][2], rows[203][2], rows[304][2] = None, "12,5", " "
    legs[5, 1], legs[10, 2], legs[15, 3] = np.nan, 12.5, np.nan
    matrix = read_day(saved()).matrices["Shortest km"]
    np.testing.assert_array_equal(matrix.values, legs)
    assert matrix.labels[4:7] == ("R&D <1>", "Žďár", "100")
    assert by_calamine == ["Roads"]
    rows[150][2], rows[250][2], rows[350][2] = "#N/A", "=1+1", dt.date(2025, 5, 1)
    assert re.findall(r"cell (C\d+)", refusal(saved())) == ["C151", "C251", "C351"]


def test_an_oversized_list_is_refused_before_it_is_read(tmp_path, saved, sheets, legs, monkeypatch):
    monkeypatch.setattr(limits, "ODS_LIST_ROWS", 300)
    assert "more than 300 rows" in refusal(books.ods(tmp_path / "day.ods", sheets))
    monkeypatch.setattr(limits, "LOOSE_CELLS", 1500)
    monkeypatch.delattr(large_sheets, "read")
    assert 'At sheet "Roads" it holds more cells' in refusal(saved())


def test_too_many_orders(tmp_path, sheets):
    sheets["Orders"] = [["Customer", "Weight kg"], *(["7", kg + 1] for kg in range(limits.ORDERS))]
    assert len(read_day(*books.text_files(tmp_path, sheets)).orders) == 2000
    sheets["Orders"].append(["7", 0.5])
    assert "more than 2,000 rows" in refusal(*books.text_files(tmp_path, sheets))


def test_a_long_sheet_matters_only_if_it_is_needed(saved, sheets, monkeypatch):
    monkeypatch.setattr(limits, "WIDE_ROWS", 20)
    sheets["History"] = [["old", *range(12)]] * 50
    assert quiet(read_day(saved())) == DAY
    assert read_file(saved())[-1].cut
    sheets["Orders"] += [[f"B{number}", "7", *range(12)] for number in range(50)]
    assert "Orders: It has more than" in refusal(saved())


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        ("FILE_BYTES", "It takes more"),
        ("UNPACKED_BYTES", "Unpacked"),
        ("MATRIX_PLACES", "has 3 places"),
        ("LOOSE_CELLS", "more cells"),
    ],
)
def test_other_limits(saved, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 3)
    assert message in refusal(saved())


def test_a_control_character_is_named_by_its_line(tmp_path):
    (tmp_path / "orders.csv").write_bytes(b"Customer;Weight\nAlfa\0;5\n")
    assert "Line 2 holds a control character" in refusal(tmp_path / "orders.csv")


def rows_of(sheet):
    return [list(sheet.row(number).values()) for number in sheet.rows]


def file_refusal(path, content=None):
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(InputError) as caught:
        read_file(path)
    return str(caught.value)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_files_that_libreoffice_wrote(suffix):
    """All three are one workbook, with a hidden row, a struck row, formats, formulas and a merged cell."""
    orders, old = read_file(Path(__file__).with_name("libreoffice") / f"orders.{suffix}")
    day, eight = dt.datetime(2025, 3, 4), dt.timedelta(hours=8)
    assert rows_of(orders)[1] == ["A1", "Žluťoučký kůň", (1067, "01067"), 50.5, (0.12, "12%"), day, eight]
    assert orders.row(3) == {1: "A2", 2: "Dvořák,\ns.r.o.", 4: 101}
    assert (type(orders.cell(4, 4)), orders.cell(4, 4).shown) == (Faulty, "#DIV/0!")
    assert (orders.hidden_rows, orders.struck_rows, orders.merged) == ({4}, {5}, [Area(6, 1, 7, 1)])
    assert (orders.hidden, old.hidden, orders.encoding) == (False, True, "")


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        ('a,b\n1,"x|y:z\n"\n2,"x|y:z\n"\n', [["a", "b"], ["1", "x|y:z"], ["2", "x|y:z"]]),
        ("Orders, Monday\n\na;b\n1,5;2,5\n", [["Orders, Monday"], ["a", "b"], ["1,5", "2,5"]]),
        ("Orders; Monday\na,b\n1,2\n", [["Orders; Monday"], ["a", "b"], ["1", "2"]]),
        ("sep=;\r\na,b;c\r\n1,2\r\n", [["a,b", "c"], ["1,2"]]),
        ("Order\nA1\nA2", [["Order"], ["A1"], ["A2"]]),
        ("Address\nLipová 3, Chrudim\n", [["Address"], ["Lipová 3, Chrudim"]]),
        ("1,5;2\n3,5;4\n", [["1,5", "2"], ["3,5", "4"]]),
        ("a, b\n1, 2\n", [["a", "b"], ["1", "2"]]),
        ("a,b\n1,x;y\n2,x;y\n", [["a", "b"], ["1", "x;y"], ["2", "x;y"]]),
        ('a;b\n5" pipe;\'x\'\n="01067";2\n', [["a", "b"], ['5" pipe', "'x'"], ["01067", "2"]]),
        ("<none>;b\r1;2\r", [["<none>", "b"], ["1", "2"]]),
        ("\n;;\n", []),
    ],
)
def test_separators(tmp_path, content, rows):
    (tmp_path / "x.csv").write_bytes(content.encode())
    assert rows_of(read_file(tmp_path / "x.csv")[0]) == rows_of(read_pasted(content)) == rows


def test_an_accent_far_down_a_file(tmp_path):
    (tmp_path / "x.csv").write_bytes(b"Depot;Shop\n" * 30_000 + "Dvořák;Přelouč\n".encode("cp1250"))
    assert rows_of(read_file(tmp_path / "x.csv")[0])[-1] == ["Dvořák", "Přelouč"]


@pytest.mark.parametrize("name", ["x.xml", "x.xls", "x.xlsx", "x.csv"])
@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b'<?xml version="1.0"?><orders/>', "XML"),
        (b"<orders>\n <order/></orders>", "XML"),
        ("\n<html lang='cs'><table>".encode("utf-16"), "web page"),
        (b"%PDF-1.7\n", "PDF"),
    ],
)
def test_documents_are_refused_with_what_to_export(tmp_path, name, content, kind):
    assert re.search(f"{kind}.*list of orders as .xlsx or .csv", file_refusal(tmp_path / name, content))


def test_text_past_the_limits(tmp_path):
    assert "more than 1,048,576 rows" in file_refusal(tmp_path / "x.csv", b";\n" * 1_100_000)
    assert "Line 2 has more than" in file_refusal(tmp_path / "x.csv", b"a,b\n" + b"," * 1_100_000)


def test_a_workbook_of_endless_empty_rows(saved):
    rows = b"<row/>" * 1_200_000 + b"</sheetData>"
    path = books.repacked(saved(), lambda _, xml: xml.replace(b"</sheetData>", rows))
    assert "more than 1,048,576 rows" in file_refusal(path)


def test_rows_without_numbers_keep_their_places_below_many_empty_ones(saved):
    rows = b'<row><c s="0"/></row>' * 30_000 + b"<row><c/><c><v>7</v></c></row></sheetData>"
    orders = read_file(books.repacked(saved(), lambda _, xml: xml.replace(b"</sheetData>", rows)))[0]
    assert orders.row(4 + 30_001) == {2: 7}


def test_strict_open_xml(saved):
    usual = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    strict = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    assert read_day(books.repacked(saved(), lambda _, xml: xml.replace(usual, strict))) == DAY


def large_sheet(tmp_path, change):
    """A grid of numbers that begins at C3, with text and an error in it."""
    rows = [[], [], *([None, None, f"P{row}", *range(row, row + 80)] for row in range(80))]
    rows[5][10:14] = [None, "x", "#N/A", True]
    [sheet] = read_file(books.xlsx(tmp_path / "x.xlsx", {"km": rows}, lambda book: change(book["km"])))
    return sheet


def test_both_libraries_read_a_large_sheet_alike(tmp_path, by_calamine, monkeypatch):
    quick = large_sheet(tmp_path, lambda sheet: sheet.merge_cells("C9:C10"))
    monkeypatch.setattr(large_sheets, "FEWEST_CELLS", 10**9)
    slow = large_sheet(tmp_path, lambda sheet: sheet.merge_cells("C9:C10"))
    assert by_calamine == ["km"]
    assert {n: quick.row(n) for n in quick.rows} == {n: slow.row(n) for n in slow.rows}
    assert quick.merged == slow.merged == [Area(9, 3, 10, 3)]
    assert quick.cell(6, 13).shown == "#N/A"


def test_a_large_sheet_loses_nothing_that_calamine_cannot_see(tmp_path):
    def changed(**attributes):
        return large_sheet(tmp_path, lambda sheet: [setattr(sheet["E70"], *a) for a in attributes.items()])

    def strike(sheet):
        for cell in sheet[70]:
            cell.font = Font(strike=True)

    assert changed(value="=1+1").cell(70, 5).shown == "=1+1"
    assert changed(value=0.12, number_format="0%").cell(70, 5) == Formatted(0.12, "12%")
    assert changed(value=1067, number_format='"D-"00000').cell(70, 5) == Formatted(1067, "D-01067")
    assert large_sheet(tmp_path, lambda s: setattr(s.row_dimensions[70], "hidden", True)).hidden_rows == {70}
    assert large_sheet(tmp_path, strike).struck_rows == {70}
    assert large_sheet(tmp_path, lambda s: s.cell(1_048_576, 16_384, 1)).cell(1_048_576, 16_384) == 1
