"""Price lists through the import screen into master data."""

import datetime as dt

from dispatch_app.gui.firm.editor import FirmEditor
from dispatch_app.gui.importing.dialog import ImportDialog
from dispatch_app.gui.importing.pickers import TypedAnswer
from dispatch_app.model import Enquiry
from tests.marked import texts_of

LIST = """Haulo - price list {year}
Weight;up to 100 km;up to 300 km
10;{a};120
50;200;240
100;300;{b}

{note}"""


def written(tmp_path, year=2026, a=100, b=360, note="Fuel surcharge 10%"):
    path = tmp_path / f"list {year}.csv"
    path.write_text(LIST.format(year=year, a=a, b=b, note=note), encoding="utf-8")
    return path


def shown_for(hands, editor, path):
    hands.press(editor, "Take from a workbook…")
    hands.choose_file(path)
    return hands.shown(ImportDialog)


def take(hands, screen):
    hands.press(screen, "Accept")
    hands.press(hands.shown(), "Take these")


def price(hands, kg, km, date=None):
    return round(hands.store.firm().tariff.offer(Enquiry(kg, km, date=date)).price, 2)


def test_a_list_shows_its_notes_and_three_examples_and_next_years_shows_what_rose(hands, tmp_path):
    editor = hands.open(FirmEditor)
    screen = shown_for(hands, editor, written(tmp_path))
    words = texts_of(screen.side)
    examples = ["8 kg to a place 100 km away", "110", "42 kg to a place 100 km away", "220", "396"]
    assert [each for each in (*examples, "Haulo - price list 2026") if each not in words] == []
    take(hands, screen)
    assert [carrier.name for carrier in hands.store.firm().tariff.carriers] == ["Haulo"]

    screen = shown_for(hands, editor, written(tmp_path, 2027, a=105, b=396))
    assert not screen.reading.problems
    assert "Haulo: 2 of 6 prices compared have risen, typically by 7.5%." in texts_of(screen.side)
    take(hands, screen)
    assert price(hands, 5, 50) == 115.5


def test_a_list_that_begins_later_leaves_the_old_prices_until_then(hands, tmp_path):
    editor, first = hands.open(FirmEditor), dt.date.today() + dt.timedelta(days=30)
    take(hands, shown_for(hands, editor, written(tmp_path)))
    screen = shown_for(hands, editor, written(tmp_path, 2027, a=150, note=f"Valid from {first}"))
    hands.press(screen, "The first day of the prices")
    take(hands, screen)
    assert [price(hands, 5, 50, date) for date in (first - dt.timedelta(days=1), first)] == [110, 165]
    assert editor.tabs.isTabVisible(editor.tabs.indexOf(editor.pages["Rates"]))


def test_a_second_nameless_list_is_asked_for_its_carrier_and_joins_the_first(hands):
    editor = hands.open(FirmEditor)
    hands.paste(editor, "Tariff", "Up to kg\t50\t100\n10\t5\t6")
    hands.paste(editor, "Tariff", "Up to kg\t50\t100\n30\t7\t8")
    screen = hands.shown(ImportDialog)
    box = next(each for each in screen.card.findChildren(TypedAnswer) if each.isVisible())
    box.edit.setText("Parcelo")
    hands.press(box, "Use this")
    hands.press(screen, "Accept")
    assert [str(carrier.name) for carrier in hands.store.firm().tariff.carriers] == ["Carrier", "Parcelo"]
    assert not editor.tabs.isTabVisible(editor.tabs.indexOf(editor.pages["Rates"]))
