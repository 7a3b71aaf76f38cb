"""The window in other languages: every text is translated, has room, and survives a change of language."""

import datetime as dt
import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMenu

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.orders import fields
from dispatch_app.gui.app import Windows
from dispatch_app.gui.language import preferred_language
from dispatch_app.gui.preferences import Preferences
from dispatch_app.model import Delivery, Item, Load, Window
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.wording import LANGUAGES, Fact, language, speaking
from tests.gui.days import TARIFF, TWO_VANS, order, road_day
from tests.marked import clipped, unmarked, users_texts

MONDAY, TUESDAY = dt.date(2026, 12, 21), dt.date(2026, 12, 22)


def day_with_everything():
    orders = (
        order(10, name="Lakovna Olše s.r.o.", windows=(Window(480, 720),), cash_on_delivery=12480.5),
        order(20, items=(Item(name="Aceton", quantity=1.5, unit="sud"),), pinned_to="Van 1", service_min=10),
        order(30, load=Load(5000)),
        order(40, not_before=TUESDAY, not_after=TUESDAY),
        order(50, delivery=Delivery.CARRIER, windows=(Window(480, 720),)),
        order(150, load=Load(850), delivery=Delivery.OWN),
    )
    return road_day(
        *orders,
        vehicles=(replace(TWO_VANS[0], cost_per_km=9.5), replace(TWO_VANS[1], rate_assumed=True)),
        tariff=TARIFF,
        others=[60],
        settings={"date": MONDAY, "currency": "CZK"},
        left_out=tuple(LeftOut(f"{n}", "C10", why) for n, why in enumerate(Absence)),
        warnings=(ESTIMATE_NOTE, *(Fact("plan.unknown_order", order=f"{n}") for n in range(4))),
    )


def tour(desk):
    """Stops at each view of the window and at each of its own dialogs, by name."""
    window, page, commands = desk.window, desk.page, desk.window.commands

    def opened(name, act, *more):
        act()
        desk.settle()
        dialog = desk.shown(QDialog)
        yield name, dialog
        for number, step in enumerate(more, 2):
            step(dialog)
            desk.settle()
            yield f"{name} {number}", dialog
        dialog.reject()

    def ask_late(dialog):
        desk.fill(dialog.form, Customer="C60", Weight_kg="20")
        desk.wait(lambda: dialog.quote)

    yield "start", window
    window.files.begin(day_with_everything())
    desk.settle()
    yield "orders", window
    desk.plan()
    desk.document.select(Selection("A10"))
    desk.settle()
    yield "circuits", window
    yield from opened("warnings", page.notices.warnings.button.click)
    yield from opened("remarks", page.notices.remarks.button.click)
    yield from opened("left out", page.orders.left_out.click)
    yield from opened("rates", page.totals.rate_link.click)
    window.order_entry._keep_rates({"Van 2": 12.5})
    desk.settle()
    desk.plan()
    page.tabs.setCurrentWidget(page.decisions)
    desk.document.select(Selection("A50"))
    desk.settle()
    yield "make or buy", window
    desk.pick("A20")
    desk.settle()
    yield "planned orders", window
    yield from opened("edit", commands.edit_order.trigger)
    yield from opened("add", commands.add_order.trigger, lambda dialog: dialog._keep())
    yield from opened("late", commands.late_order.trigger, ask_late, lambda dialog: dialog._more.click())
    yield from opened("compare", commands.compare.trigger)
    window.editor.move("A30", targets.on_circuit(desk.document.plan.circuits[0]))
    desk.settle()
    for menu in window.findChildren(QMenu):
        menu.aboutToShow.emit()
    page.tabs.setCurrentWidget(page.circuits)
    page.drop_bar.show()
    yield "broken", window
    page.drop_bar.hide()
    yield from opened("print anyway", commands.sheets.trigger)
    yield from opened("history", commands.history.trigger, lambda dialog: dialog.tabs.setCurrentIndex(1))
    yield from opened("error", lambda: window.errors.report(ValueError()))
    for name in ("guide", "shortcuts", "about"):
        yield from opened(name, getattr(commands, name).trigger)


def test_every_text_comes_through_the_catalogues(speak, start):
    speak("xx")
    desk = start()
    keys = {part for keys in desk.window.commands.keys_by_name.values() for part in re.findall(r"\w+", keys)}
    samples = {action.statusTip() for menu in desk.window.findChildren(QMenu) for action in menu.actions()}
    own = {*users_texts(day_with_everything()), *LANGUAGES.values(), "C60", "Excel", *samples}
    own |= {re.split(r"[\\/]", path)[-1] for path in samples}
    own.add("map.html")  # Qt's title for the map while it loads, which nothing shows.
    found = {name: unmarked(shown, own | keys if name == "shortcuts" else own) for name, shown in tour(desk)}
    assert {name: texts for name, texts in found.items() if texts} == {}


@pytest.mark.parametrize("code", ["cs", "de"])
def test_every_text_has_room_on_a_small_laptop(speak, start, code):
    speak(code)
    assert {name: faults for name, shown in tour(start()) if (faults := clipped(shown))} == {}


@pytest.mark.parametrize("code", list(LANGUAGES))
def test_no_two_entries_of_a_menu_share_a_letter(speak, start, code):
    speak(code)
    window = start().window
    for menu in (window.menuBar(), *window.findChildren(QMenu)):
        entries = [action.text().replace("&&", "").lower() for action in menu.actions()]
        letters = [found[1] for words in entries if (found := re.search("&(.)", words))]
        assert len(letters) == len(set(letters)), entries


@pytest.mark.parametrize(("code", "cancel"), [("cs", "Zrušit"), ("de", "Abbrechen"), ("en", "Cancel")])
def test_qts_own_buttons_follow(speak, code, cancel):
    speak("de")
    speak(code)
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert box.buttons()[0].text().replace("&", "") == cancel


@pytest.mark.parametrize(("system", "code"), [("cs_CZ", "cs"), ("de_AT", "de"), ("fr_FR", "en")])
def test_the_window_follows_the_system_until_a_language_is_chosen(app, monkeypatch, system, code):
    monkeypatch.setattr(QLocale, "system", lambda: QLocale(system))
    assert preferred_language() == code
    Preferences().language = "de"
    assert preferred_language() == "de"


def test_choosing_a_language_keeps_the_plan_and_the_steps_to_undo(speak, desk):
    desk.begin(replace(day_with_everything(), vehicles=TWO_VANS))
    plan, shown, windows = desk.plan(), desk.document.open_day, Windows(desk.window)
    next(each for each in desk.window.commands.languages.actions() if each.data() == "cs").trigger()
    desk.wait(lambda: windows.window is not desk.window)
    desk.follow(windows.window)
    desk.settle()
    assert (language(), Preferences().language) == ("cs", "cs")
    assert (desk.document.plan, desk.document.open_day) == (plan, shown)
    assert desk.total("Cost").endswith("Kč")
    assert any("dobírka 12\xa0480,50" in words for words in desk.entries())
    assert desk.window.commands.undo.text().endswith("Naplánovat rozvoz")
    assert len(desk.window.store.days()) == 1


@pytest.mark.parametrize(
    ("code", "typed", "kg", "date"),
    [
        ("cs", "1,234", 1.234, "3. 4. 2027"),
        ("cs", "1 234,5", 1234.5, "3.4.2027"),
        ("cs", "1.5", 1.5, "2027-04-03"),
        ("de", "1.234", 1234, "03.04.2027"),
        ("de", "1,234", 1.234, "3.4.27"),
        ("de", "1.5", 1.5, "3.4.2027"),
        ("en", "1,234.5", 1234.5, "3 Apr 2027"),
    ],
)
def test_numbers_and_dates_are_typed_as_the_language_writes_them(code, typed, kg, date):
    with speaking(code):
        texts = fields.texts_of(order(10)) | {"Weight kg": typed, "Delivery date": date}
        read = fields.order_of("C10", texts, order(10), [], [])
    assert (read.load.kg, read.not_before) == (kg, dt.date(2027, 4, 3))


@pytest.mark.parametrize("code", list(LANGUAGES))
@pytest.mark.parametrize("windows", [(Window(closes=600),), (Window(780),), (Window(480, 720),)])
def test_what_the_form_shows_can_be_typed_again(code, windows):
    blank = order(10, load=Load(), position=None)
    for month in range(1, 13):
        dates = {"not_before": dt.date(2027, month, 3), "not_after": dt.date(2028, month, 4)}
        full = order(10, load=Load(1234.5), windows=windows, cash_on_delivery=1851.7, position=None, **dates)
        with speaking(code):
            assert fields.order_of("C10", fields.texts_of(full), blank, [], []) == full
