"""Every page and dialog of master data and the first run: all translated, and nothing clipped."""

from dataclasses import replace

import pytest

from dispatch_app.gui.firm.backups import Backups
from dispatch_app.gui.firm.editor import FirmEditor
from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.gui.firm.opening import Refusal
from dispatch_app.gui.widgets.theme import Appearance, Theme
from dispatch_app.model import Carrier, Customer, Delivery, Firm, Rate, Settings, Tariff, Vehicle
from dispatch_app.store import Unusable
from dispatch_app.wording import tr
from tests.marked import clipped, unmarked

OWN = ("Avia", "Freight", "Alfa", "Beta", "Holice", "Chrudim", "lots", "EUR", "firm.csv", "firm")
FIRM = Firm(
    settings=Settings(depot="", depot_address="Holice 1", currency="CZK", exchange_rates=(("EUR", 25),)),
    vehicles=(Vehicle(name="Avia", cost_per_km=8.5),),
    tariff=Tariff((Carrier(name="Freight", rates=(Rate(30, 50, 120.5),), per_100_kg=True),)),
    customers=(Customer(customer="Alfa", address="Chrudim 2", delivery=Delivery.OWN),),
)


def editor_pages(hands, folder):
    editor = hands.open(FirmEditor)
    hands.press(editor, tr("More rules"))
    hands.press(editor, tr("Add an exchange rate…"))
    yield hands.shown()
    hands.shown().reject()
    for tab in range(editor.tabs.count()):
        editor.tabs.setCurrentIndex(tab)
        yield editor
    editor.turn_to("Tariff")
    editor.pages["Tariff"].grid.go_to(0, 2)
    hands.press(editor, tr("Change zone…"))
    yield hands.shown()
    hands.shown().reject()
    (folder / "firm.csv").write_text("Customer;Address\nAlfa;Holice 9", encoding="utf-8")
    editor.take_from(folder / "firm.csv")
    hands.settle()
    yield hands.shown()
    hands.shown().reject()
    editor.turn_to("Vehicles")
    fleet = editor.pages["Vehicles"].grid.model()
    fleet.setData(fleet.index(0, 2), "lots")
    yield editor
    editor.reject()
    yield hands.shown()


def first_run_pages(hands, folder):
    hands.store.change_firm(
        FIRM, replace(FIRM, tariff=Tariff(), vehicles=(Vehicle(name="Avia", rate_assumed=True),))
    )
    guide = hands.open(FirstRun)
    for step in guide.pages:
        guide.turn_to(step)
        yield guide


def store_dialogs(hands, folder):
    Backups(hands.store, hands.tasks, None, hands.window).restore()
    hands.store.back_up(folder / "firm")
    hands.choose_file(folder / "firm")
    yield hands.shown()
    refusal = Refusal(Unusable("Alfa"), hands.window)
    refusal.open()
    yield refusal


TOURS = (editor_pages, first_run_pages, store_dialogs)


@pytest.mark.parametrize("tour", TOURS)
@pytest.mark.parametrize("language", ["xx", "cs", "de"])
def test_all_is_translated_and_fits(hands, speak, tmp_path, language, tour):
    hands.store.change_firm(Firm(), FIRM)
    speak(language)
    Theme(Appearance.LIGHT, hands.window)
    for shown in tour(hands, tmp_path):
        assert (unmarked(shown, OWN) if language == "xx" else clipped(shown)) == []
