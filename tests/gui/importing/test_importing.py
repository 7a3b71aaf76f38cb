"""The import screen, worked through the real window."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.importing.products_table import ProductsTable
from dispatch_app.wording import kind_of, say
from dispatch_app.workbook import Base
from tests.gui.desk import TYPICAL_DAY, rows
from tests.gui.importing.screen import (
    accept,
    box,
    buttons,
    enter,
    loads,
    mappings,
    mean,
    pick,
    press,
    screen,
    type_answer,
)
from tests.marked import texts_of
from tests.workbook.books import DAY

OURS = "Order;Customer;Weight kg"


def cell(desk, row, column):
    return screen(desk).page.grid.model().index(row, column)


def test_our_own_layout_and_samples_need_no_screen_and_no_mapping(desk, csv):
    desk.open(csv(OURS, "A;Alfa;5"))
    assert (screen(desk), loads(desk)) == (None, [("Alfa", 5)])
    desk.window.commands.review.trigger()
    desk.settle()
    accept(desk)
    desk.open(TYPICAL_DAY)
    desk.window.commands.review.trigger()
    desk.settle()
    mean(desk, "Phone", "not used")
    accept(desk)
    assert mappings(desk) == ()


def test_a_new_layout_is_shown_once_and_leaves_no_notice(desk, start, csv):
    desk.open(csv("Zákazník;Hmotnost (t);Středisko", "Alfa;0,5;X1", "Beta;0,25;X2"))
    assert screen(desk).result_words.text().startswith("2 orders, 750 kg, for ")
    assert {"Columns that are not used (1)", "X1 · X2"} <= set(texts_of(screen(desk).side))
    assert box(screen(desk), 'Unit of "Hmotnost (t)"').currentText().startswith("t")
    accept(desk)
    assert desk.document.day.warnings == ()
    desk.hit("Ctrl+Z")
    desk = start()
    desk.open(csv("Zákazník;Hmotnost (t);Středisko", "Beta;1,5;X3", name="next.csv"))
    assert (screen(desk), loads(desk), desk.document.day.warnings) == (None, [("Beta", 1500)], ())


def test_any_column_can_be_given_any_field_and_unit(desk, csv):
    desk.open(csv("Asiakas;Paino;Tyhjä", "Alfa;0,5;7", "Beta;0,2;8"))
    pick(desk, "Headers", "Headers in row 1")
    mean(desk, "Asiakas", "custom")
    mean(desk, "Paino", "weight kg")
    mean(desk, "Tyhjä", "not used")
    pick(desk, 'Unit of "Paino"', "Tonnes")
    accept(desk)
    assert loads(desk) == [("Alfa", 500), ("Beta", 200)]

    desk.window.commands.review.trigger()
    desk.settle()
    mean(desk, "Tyhjä", "weight kg")
    pick(desk, 'Unit of "Tyhjä"', "Kilograms")
    accept(desk)
    assert loads(desk) == [("Alfa", 7), ("Beta", 8)]
    assert [[c.field for c in m.columns.values()] for m in mappings(desk)] == [
        ["Customer", None, "Weight kg"]
    ]


def test_an_amount_can_be_that_of_a_piece(desk, csv):
    desk.open(csv("Customer;Item;Quantity;Total weight", "Alfa;Tin;3;10"))
    pick(desk, 'Unit of "Total weight"', "For one piece")
    accept(desk)
    assert loads(desk) == [("Alfa", 30)]


def test_a_new_value_is_one_question_with_its_rows_in_view(desk, csv):
    desk.open(csv("Customer;Weight;Status", "Alfa;5;new"))
    accept(desk)
    desk.hit("Ctrl+Z")
    desk.open(csv("Customer;Weight;Status", "Alfa;5;S7", "Beta;6;new", "7;1;S7", name="2.csv"))
    dialog = screen(desk)
    assert dialog.is_small and "S7" in dialog.card.words.text() and not dialog.open_button.isEnabled()
    assert [row[1] for row in rows(dialog.page.grid)] == ["Alfa", "7"]
    press(desk, "Still to be delivered")
    press(desk, "Undo")
    press(desk, "Cancelled")
    assert "2 orders that do not go" in dialog.rest.text()
    accept(desk)
    desk.hit("Ctrl+Z")
    desk.open(csv("Customer;Weight;Status", "Alfa;8;S7", "7;9;new", name="3.csv"))
    assert screen(desk) is None and len(mappings(desk)) == 1
    assert [row.why for row in desk.document.day.left_out] == ["cancelled"]


def test_a_new_column_is_one_question(desk, csv):
    desk.open(csv("Customer;Weight;Phone", "Alfa;5;123"))
    accept(desk)
    desk.open(csv("Customer;Weight;Phone;Xyz", "Beta;6;456;ring twice", name="2.csv"))
    assert screen(desk).is_small and "Not used" in buttons(desk)
    assert screen(desk).page.grid.currentIndex().data() == "ring twice"
    desk.click(box(screen(desk), "Something else"))
    enter(desk, "notes")
    accept(desk)
    assert (desk.document.orders[-1].notes, len(mappings(desk))) == ("ring twice", 1)


def test_suggested_values_and_hours_are_shown_and_can_be_changed(desk, csv):
    desk.open(csv("Zákazník;Hmotnost;Stav;Poznámka", "Alfa;5;Nová;rampa vzadu, 7-11 h", "Beta;6;Storno;"))
    assert box(screen(desk), "rampa vzadu, 7-11 h").currentText() == "Yes, 07:00–11:00"
    assert box(screen(desk), "Storno").currentText() == "Cancelled"
    pick(desk, "Storno", "Still to be delivered")
    desk.click(box(screen(desk), "rampa vzadu, 7-11 h"))
    enter(desk, "8:00-10:00")
    accept(desk)
    assert [order.windows for order in desk.document.orders] == [((480, 600),), ()]


def test_a_constant_fills_every_row_from_then_on(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;5"))
    press(desk, "Set a value for all rows…")
    enter(desk, "service")
    enter(desk, "soon")
    assert "soon" in " ".join(texts_of(QApplication.activePopupWidget()))
    enter(desk, "25")
    accept(desk)
    desk.open(csv("Customer;Weight", "Beta;6", name="2.csv"))
    assert {order.customer: order.service_min for order in desk.document.orders}["Beta"] == 25


def test_garbled_letters_are_mended(desk, csv):
    desk.open(csv("Customer;Weight;Note", "Alfa;5;Žluťoučký", encoding="cp852"))
    pick(desk, "Letters of text files", "Western (Windows)")
    assert cell(desk, 0, 3).data() != "Žluťoučký"
    pick(desk, "Letters of text files", "Central European (DOS)")
    accept(desk)
    assert (desk.document.orders[0].notes, mappings(desk)[0].encoding) == ("Žluťoučký", "cp852")


def test_a_wide_export_scrolls_to_a_column_and_hides_the_unused(desk, csv):
    extra = range(68)
    lines = (";".join((name, *(f"r{name}x{n}" for n in extra), "5")) for name in ("Alfa", "Beta"))
    desk.open(csv(";".join(("Customer", *(f"Ref {n}" for n in extra), "Weight")), *lines))
    grid = screen(desk).page.grid
    desk.press(screen(desk).side, "Weight")
    assert grid.viewport().rect().contains(grid.visualRect(cell(desk, 0, 70)))
    desk.click(screen(desk).page.only_used, QPoint(8, 10))
    assert [n for n in range(1, 71) if not grid.isColumnHidden(n)] == [1, 70]


def test_unknown_products_are_asked_for_in_one_table_and_kept(desk, csv):
    head = "Order;Customer;Item;Quantity"
    desk.open(csv(head, "A;Alfa;Tin;3", "B;Beta;Drum;2", "B;Beta;Sack;1"))
    table = screen(desk).card.findChild(ProductsTable)
    assert [row[0] for row in rows(table.grid)] == ["Tin", "Drum", "Sack"]
    QApplication.clipboard().setText("1,5\nheavy\n")
    table.grid.paste()
    press(desk, "Use these weights")
    assert "heavy" in table.fault.text()
    QApplication.clipboard().setText("Item\tkg\nsack\t25\nOther\t1\nDrum\t180\n")
    table.grid.paste()
    press(desk, "Use these weights")
    accept(desk)
    assert loads(desk) == [("Alfa", 4.5), ("Beta", 385)]
    assert {p.item: p.kg for p in desk.window.store.firm().products} == {"Tin": 1.5, "Drum": 180, "Sack": 25}
    desk.open(csv(head, "C;7;Drum;1", name="2.csv"))
    assert screen(desk) is None and ("7", 180) in loads(desk)


def test_listed_products_and_an_answered_rate_are_not_asked_for_again(desk, csv):
    store, head = desk.window.store, "Order;Customer;Item;Quantity;Cash on delivery"
    store.change_firm(store.firm(), replace(store.firm(), settings=replace(DAY.settings, currency="CZK")))
    desk.drop(csv(head, "A;Alfa;Tin;3;100 EUR"), csv("Item;Unit weight kg", "Tin;2", name="products.csv"))
    type_answer(desk, "much")
    assert not screen(desk).open_button.isEnabled()
    type_answer(desk, "25")
    accept(desk)
    assert store.firm().settings.exchange_rates == (("EUR", 25),)
    desk.open(csv(head, "B;Beta;Tin;4;50 EUR", name="2.csv"))
    assert screen(desk) is None and ("Beta", 8) in loads(desk)


def test_faults_are_corrected_or_left_out_and_a_reload_does_not_ask_again(desk, start, csv):
    path = csv(OURS, "A;Alfa;lots", "B;Beta;-4", "C;7;3", "D;Beta;x")
    before = path.read_bytes()
    desk.open(path)
    assert "C2" in screen(desk).card.words.text() and not screen(desk).open_button.isEnabled()
    type_answer(desk, "12")
    press(desk, "Leave out 2 rows with problems")
    assert "2 rows left out" in screen(desk).rest.text()
    accept(desk)
    kinds = [kind_of(notice) for notice in desk.document.day.warnings]
    assert (kinds.count("layout.corrected"), kinds.count("layout.row_left_out")) == (1, 2)
    assert path.read_bytes() == before

    desk = start()
    desk.reopen()
    desk.hit("F5")
    assert (screen(desk), loads(desk)) == (None, [("Alfa", 12), ("7", 3)])
    csv(OURS, "B;Beta;-4", "A;Alfa;lots")
    desk.hit("F5")
    assert len(screen(desk).reading.problems) == 2


def test_an_answer_about_todays_rows_holds_for_that_file_only(desk, csv):
    lines = "Order;Customer;Item;Weight kg", "A;Alfa;Tin;5", "A;Alfa;Tin;5"
    desk.open(csv(*lines))
    press(desk, "No, leave out")
    accept(desk)
    desk.hit("F5")
    assert (screen(desk), loads(desk)) == (None, [("Alfa", 5)])
    desk.open(csv(*lines, name="2.csv"))
    assert "No, leave out" in buttons(desk)


def test_the_choice_between_two_files_of_orders_outlasts_a_reload(desk, csv):
    desk.drop(csv(OURS, "A;Alfa;5", name="a.csv"), csv(OURS, "B;Beta;6", name="b.csv"))
    press(desk, 'Use "b.csv"')
    accept(desk)
    desk.hit("F5")
    assert (screen(desk), loads(desk)) == (None, [("Beta", 6)])


def test_a_row_is_unticked_and_ticked_again(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;x", "Beta;2"))
    grid = screen(desk).page.grid
    for is_ready in (True, False):
        place = grid.visualRect(cell(desk, 0, 0))
        desk.click(grid.viewport(), QPoint(place.left() + 14, place.center().y()))
        desk.settle()
        assert screen(desk).open_button.isEnabled() is is_ready


def test_typing_survives_a_reading_that_arrives_meanwhile(desk, csv):
    desk.open(csv("Customer;Weight", "Alfa;x", "Beta;y", "7;3"))
    grid = screen(desk).page.grid
    desk.wait(lambda: screen(desk).isActiveWindow() and grid.currentIndex() == cell(desk, 0, 2))
    grid.model().setData(cell(desk, 0, 2), "1")
    grid.go_to(1, 2)
    grid.edit(cell(desk, 1, 2))
    editor = grid.findChild(QLineEdit)
    desk.qtbot.keyClicks(editor, "2")
    desk.settle()
    desk.qtbot.keyClicks(editor, "5")
    desk.qtbot.keyClick(editor, Qt.Key.Key_Return)
    desk.wait(screen(desk).open_button.isEnabled)
    accept(desk)
    assert loads(desk) == [("Alfa", 1), ("Beta", 25), ("7", 3)]


def test_a_correction_never_lands_on_another_row_of_a_changed_file(desk, csv):
    desk.open(csv(OURS, "A;Alfa;x"))
    type_answer(desk, "99")
    csv(OURS, "B;Beta;2", "A;Alfa;1")
    press(desk, "Read again")
    assert "corrections were dropped" in screen(desk).rest.text() and not screen(desk).undo.isVisible()
    accept(desk)
    assert loads(desk) == [("Beta", 2), ("Alfa", 1)]


@pytest.mark.parametrize(
    ("answer", "kg"), [("With decimals, about 1", 1.234), ("A whole number, 1234", 1234)]
)
def test_a_doubtful_number_is_asked_about_once(desk, csv, answer, kg):
    desk.open(csv(OURS, "A;Alfa;1,234"))
    press(desk, answer)
    accept(desk)
    desk.open(csv(OURS, "B;Beta;1,234", name="2.csv"))
    assert screen(desk) is None and ("Beta", kg) in loads(desk)


def set_up_a_van(desk):
    guide = desk.shown(FirstRun)
    desk.qtbot.keyClicks(guide.pages["Settings"].fields["Depot address"], "Lane 2, Chrudim")
    desk.press(guide, "Next")
    fleet = guide.pages["Vehicles"].grid.model()
    fleet.setData(fleet.index(0, 0), "Van")
    fleet.setData(fleet.index(0, 2), "900")
    for words in ("Next", "Next", "Open the day"):
        desk.press(guide, words)
    desk.settle()


@pytest.mark.parametrize("put_off", [False, True])
def test_orders_without_a_fleet_lead_through_the_first_run(start, csv, put_off):
    desk = start()
    desk.open(csv("Customer;Address;Weight", "Alfa;Mill 1, Holice;5"))
    if put_off:
        desk.press(desk.shown(FirstRun), "Set up later")
        desk.settle()
        press(desk, "Type the vehicles…")
    set_up_a_van(desk)
    accept(desk)
    assert (loads(desk), desk.document.day.vehicles[0].name) == ([("Alfa", 5)], "Van")


def test_several_files_are_one_day_also_when_reloaded(start, csv, workbook):
    desk, rest = start(), workbook(replace(DAY, orders=()), "fleet.xlsx")
    orders = csv(OURS, "A;Alfa;5")
    desk.drop(rest, orders)
    assert (screen(desk), desk.document.path, desk.document.day.vehicles) == (None, orders, DAY.vehicles)
    csv(OURS, "A;Alfa;6")
    desk = start()
    desk.reopen()
    desk.hit("F5")
    assert loads(desk) == [("Alfa", 6)]

    before = rest.read_bytes()
    desk.window.files.save_blank()
    desk.name_file(rest)
    assert "would be lost" in desk.shown().message.text()
    assert rest.read_bytes() == before


def test_a_days_own_fleet_does_not_replace_master_data(desk, csv):
    desk.drop(csv("Customer;Weight", "Alfa;5"), csv("Vehicle;Capacity kg", "Hired;900", name="fleet.csv"))
    accept(desk)
    assert (desk.document.day.vehicles[0].name, desk.window.store.firm().vehicles) == ("Hired", DAY.vehicles)


def test_a_missing_table_is_added_and_a_sheet_is_named(start, csv):
    desk = start()
    desk.open(csv("Customer;Weight", "Alfa;5"))
    desk.press(desk.shown(FirstRun), "Set up later")
    desk.settle()
    press(desk, "Add a file…")
    desk.name_file(csv("Vehicle;Capacity kg", "Van;900", name="fleet.csv"))
    dialog = screen(desk)
    dialog.add_files(csv(name="empty.csv"))
    desk.settle()
    assert "empty.csv cannot be read" in dialog.rest.text()
    dialog.add_files(*(csv(";D;Alfa", f"D;0;{n}", f"Alfa;{n};0", name=f"{n}.csv") for n in (4, 9)))
    desk.settle()
    for name, kind in (("4.csv", "Shortest km"), ("9.csv", "Shortest min")):
        dialog.tabs.setCurrentIndex(next(n for n in range(4) if dialog.tabs.tabText(n).startswith(name)))
        pick(desk, "What this sheet holds", kind)
    pick(desk, 'Unit of "9.csv"', "Hours")
    accept(desk)
    assert [desk.document.day.matrices[f"Shortest {unit}"].values[0, 1] for unit in ("km", "min")] == [4, 540]


def test_a_table_without_headers_is_always_shown(desk, csv):
    desk.open(csv("Alfa;10", "Beta;20"))
    mean(desk, "A", "customer")
    mean(desk, "B", "weight kg")
    accept(desk)
    assert loads(desk) == [("Alfa", 10), ("Beta", 20)]
    desk.hit("F5")
    assert screen(desk) is None
    desk.open(csv("Alfa;30", "Beta;40"))
    assert not screen(desk).is_small and screen(desk).result_words.text().startswith("2 orders, 70 kg")


def test_pasted_rows_become_a_day(desk):
    QApplication.clipboard().setText("Customer\tWeight\nAlfa\t10\n")
    desk.hit("Ctrl+Shift+V")
    accept(desk)
    assert (loads(desk), desk.document.path) == ([("Alfa", 10)], None)


def test_master_data_comes_by_the_same_screen_and_is_left_to_the_caller(start, csv):
    desk, taken = start(), []
    fleet = csv("Vozidlo;Nosnost (t)", "Avia;3,5", name="auta.csv")
    desk.window.files.importer.start_master_data([fleet], taken.append, base=Base())
    desk.settle()
    assert screen(desk).result_words.text() == "Read: 1 vehicle"
    accept(desk)
    assert [(vehicle.name, vehicle.capacity.kg) for vehicle in taken[0].day.vehicles] == [("Avia", 3500)]
    assert ([each.kind for each in mappings(desk)], desk.window.store.firm().vehicles) == (["Vehicles"], ())


@pytest.mark.parametrize(("name", "content"), [("a.xml", '<?xml version="1.0"?><o/>'), ("a.pdf", "%PDF-1.4")])
def test_xml_and_pdf_are_refused_with_what_to_export(desk, csv, name, content):
    desk.open(csv(content, name=name))
    assert name[2:].upper() in say(desk.shown().items[0]) and ".csv" in say(desk.shown().items[0])


def test_markup_stays_text_and_cancelling_keeps_the_day_and_stores_nothing(desk, csv):
    desk.open(csv(OURS, "A;Alfa;5"))
    desk.open(csv("Customer;Weight;<i>", "Alfa;<b>x</b>;<u>y", "Beta;2;z", name="R&D.csv"))
    dialog = screen(desk)
    assert cell(desk, 0, 2).data() == "<b>x</b>"
    assert "&lt;b&gt;x" in cell(desk, 0, 2).data(Qt.ItemDataRole.ToolTipRole)
    assert dialog.tabs.tabText(0).startswith("R&&D.csv")
    assert {label.textFormat() for label in dialog.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
    dialog.page.grid.model().setData(cell(desk, 0, 2), "1")
    press(desk, "Cancel")
    assert (screen(desk), loads(desk), mappings(desk)) == (None, [("Alfa", 5)], ())


def test_several_doubtful_columns_are_named_and_left_unused_by_one_click(desk, csv):
    desk.open(csv("Customer;Weight;Aaa;Bbb;Ccc", "Alfa;5;8:00;9:00;yes", "Beta;6;8:30;9:30;no"))
    press(desk, 'Do not use "Aaa", "Bbb" and "Ccc"')
    accept(desk)
    assert [(order.load.kg, order.windows) for order in desk.document.orders] == [(5, ()), (6, ())]


def test_a_suggested_column_that_is_wrong_throughout_is_left_unused_by_one_click(desk, csv):
    desk.open(csv("Customer;Weight;latest", "Alfa;5;4000", "Beta;6;4000", "7;1;4000"))
    press(desk, 'Do not use "latest"')
    accept(desk)
    assert loads(desk) == [("Alfa", 5), ("Beta", 6), ("7", 1)]
