"""Hours, homes, dangerous goods and days, in master data and in the order form."""

import datetime as dt
import math
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLineEdit

from dispatch_app.desk.master_data import edits, importing
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.desk.master_data.tables import header_of, setting_row
from dispatch_app.desk.orders import fields
from dispatch_app.gui.firm.editor import FirmEditor
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.model import Carrier, Customer, Firm, Load, Order, Rate, Settings, Tariff, Vehicle
from dispatch_app.model.order import Priority, Product
from dispatch_app.model.vehicle import LAST_STOP, Place
from dispatch_app.store import Store
from dispatch_app.wording import kind_of, speaking
from dispatch_app.workbook import Choices, read_day, write_day

FIRM = Firm(
    settings=Settings(depot="", working_days=frozenset(range(5)), public_holidays="CZ"),
    vehicles=(
        Vehicle(
            name="Van",
            capacity=Load(900, math.inf, math.inf),
            start_at="Home",
            end_at=LAST_STOP,
            max_adr_points=1000,
            days=frozenset({5}),
        ),
    ),
    places=(Place(name="Home", address="Husova 1, Chrudim"),),
    customers=(
        Customer(customer="Alfa", address="Nová 2", days_to_spare=2, priority=Priority.HIGH),
        Customer(customer="Beta", address="Nová 3", days_to_spare=1, days=frozenset({3})),
    ),
    tariff=Tariff((Carrier(name="Post", rates=(Rate(5, 50, 36),), takes_adr=True, transit_days=2),)),
)
MORE = {
    "Vehicles": (
        *("Break after work min", "Max driving min", "Max working min", "Max km"),
        *("Max ADR points", "Start at", "End at", "Days"),
    ),
    "Customers": (
        "Country",
        "Opening hours",
        "Closed from",
        "Closed until",
        "Days",
        "Days to spare",
        "Priority",
    ),
    "Carriers": (
        *("Kg per pallet", "Kg per loading metre", "Next band if cheaper", "Per parcel", "Country"),
        *("ADR", "Transit days", "Keeps windows"),
    ),
}
BEFORE_EASTER = dt.date(2025, 4, 17)


def orders_on(date, rows="A1\tAlfa\t5\t"):
    pasted = f"Order\tCustomer\tWeight kg\tDelivery date\n{rows}"
    return read_day(pasted=pasted, base=FIRM, choices=Choices(date=date))


def shown_columns(editor, kind):
    grid = editor.pages[kind].grid
    return {name for number, name in enumerate(header_of(kind)) if not grid.isColumnHidden(number)}


def has_places_tab(editor):
    return editor.tabs.isTabVisible(editor.tabs.indexOf(editor.pages["Places"]))


def test_further_rules_show_on_request_or_once_in_use(hands):
    editor = hands.open(FirmEditor)
    for kind in ("Vehicles", "Customers", "Carriers"):
        assert shown_columns(editor, kind) == set(header_of(kind)) - set(MORE[kind])
    holidays = editor.pages["Settings"].fields["Public holidays"]
    assert holidays.isHidden() and not has_places_tab(editor)
    hands.press(editor, "More rules")
    assert shown_columns(editor, "Vehicles") == set(header_of("Vehicles"))
    assert has_places_tab(editor) and not holidays.isHidden()
    hands.paste(editor, "Vehicles", "Vehicle\tMax ADR points\nVan\t1000")
    hands.press(editor, "More rules")
    assert shown_columns(editor, "Vehicles") & set(MORE["Vehicles"]) == {"Max ADR points"}


def test_the_setting_lifts_the_legal_hours_but_not_a_vehicles_own(hands):
    editor = hands.open(FirmEditor)
    hands.paste(editor, "Vehicles", "Vehicle\tMax driving min\nVan\t8 h\nLorry\t")
    typed, hours = editor.draft.tables["Vehicles"], editor.pages["Settings"].fields["Drivers' hours"]
    assert [(v.max_driving_min, v.break_min) for v in Store().firm().vehicles] == [(480, 45), (540, 45)]
    hours.setCurrentIndex(1)
    hours.activated.emit(1)
    assert [(v.max_driving_min, v.break_min) for v in Store().firm().vehicles] == [(480, 0), (math.inf, 0)]
    assert Draft(Store(), lambda: None).tables["Vehicles"] == typed


def test_a_customers_hours_are_kept_and_shown_again(hands):
    editor = hands.open(FirmEditor)
    header = "Customer\tAddress\tOpening hours\tClosed from\tClosed until"
    hands.paste(editor, "Customers", f"{header}\nAlfa\tNová 2\tPo-Pá 8-16\t12:00\t12:30")
    (alfa,) = Store().firm().customers
    assert (alfa.opening_hours[4:6], alfa.closed) == ((((480, 960),), ()), (720, 750))
    assert {"Mon-Fri 08:00-16:00", "12:30"} <= set(Draft(Store(), lambda: None).tables["Customers"][1])


def test_the_form_takes_opening_hours_a_gap_and_when_the_goods_are_ready():
    shown = Order(id="A1", customer="Alfa")
    typed = {"Opening hours": "Mon 8-16", "Closed": "12-13", "Ready at": "9:30"}
    order = fields.order_of("Alfa", fields.texts_of(shown) | typed, shown, (), ())
    assert (order.windows_on(0), order.open_days, order.ready_at) == (((480, 720), (780, 960)), {0}, 570)
    assert fields.order_of("Alfa", fields.texts_of(order), shown, (), ()) == order
    with pytest.raises(fields.FieldError, match="leave no time"):
        fields.order_of("Alfa", fields.texts_of(order) | {"Window": "17-18"}, order, (), ())


def test_a_vehicle_may_only_start_at_a_known_place(hands):
    editor = hands.open(FirmEditor)
    typed = {(1, 0): "Van", (1, header_of("Vehicles").index("Start at")): "home"}
    editor.draft.set_table("Vehicles", edits.with_cells(editor.draft.tables["Vehicles"], typed))
    (mistake,) = editor.draft.mistakes
    assert (mistake.column - 1, kind_of(mistake.words)) == (
        header_of("Vehicles").index("Start at"),
        "place.unknown",
    )
    assert has_places_tab(editor)
    hands.paste(editor, "Places", "Home\tHusova 1, Chrudim")
    day = empty_day(Store().firm())
    assert (day.vehicles[0].start_at, day.places) == ("Home", FIRM.places)


def test_bad_weekdays_are_a_mistake_and_not_passed_over(hands):
    draft = Draft(hands.store, lambda: None)
    typed = {(1, 0): "Van", (1, header_of("Vehicles").index("Days")): "often"}
    draft.set_table("Vehicles", edits.with_cells(draft.tables["Vehicles"], typed))
    assert [kind_of(mistake.words) for mistake in draft.mistakes] == ["sheet.bad_value"]


@pytest.mark.parametrize("code", ["en", "cs", "de"])
def test_the_editor_keeps_every_rule(hands, code):
    hands.store.change_firm(Firm(), FIRM)
    with speaking(code):
        draft = Draft(hands.store, lambda: None)
        tables = {kind: (*cells, ("",) * len(cells[0])) for kind, cells in draft.tables.items()}
        tables["Settings"] = edits.with_cells(
            draft.tables["Settings"], {(setting_row("Working days"), 1): "Po-So"}
        )
        draft.set_tables(tables)
    assert Store().firm() == replace(FIRM, settings=replace(FIRM.settings, working_days=frozenset(range(6))))


def test_a_workbook_gives_its_rules_but_no_order_its_priority(hands, tmp_path):
    write_day(orders_on(BEFORE_EASTER, "A1\tAlfa\t5\t\nB1\tBeta\t5\t"), tmp_path / "day.xlsx")
    draft = Draft(hands.store, lambda: None)
    draft.take(importing.from_workbook(tmp_path / "day.xlsx"))
    firm = Store().firm()
    assert (firm.vehicles, firm.places, firm.tariff) == (FIRM.vehicles, FIRM.places, FIRM.tariff)
    assert [(each.priority, each.days) for each in firm.customers] == [("normal", set()), ("normal", {3})]


def test_days_to_spare_are_working_days_and_only_for_undated_orders():
    spare, dated = orders_on(BEFORE_EASTER, "A1\tAlfa\t5\t\nA2\tAlfa\t5\t2025-04-17").orders
    assert (spare.not_before, spare.not_after, spare.priority) == (None, dt.date(2025, 4, 23), Priority.HIGH)
    assert (dated.not_after, dated.days_to_spare) == (BEFORE_EASTER, 0)


def test_days_to_spare_reach_at_least_to_a_day_on_which_the_customer_is_open():
    (order,) = orders_on(dt.date(2025, 4, 14), "B1\tBeta\t5\t").orders
    assert order.not_after == BEFORE_EASTER


def test_the_form_shows_further_rules_on_request(hands):
    day = empty_day(Firm(vehicles=(Vehicle(name="Van"),)))
    dialog, entered = OrderDialog(day, (), None, hands.window), []
    dialog.entered.connect(entered.append)
    dialog.open()
    assert dialog.form.boxes.keys().isdisjoint(fields.RARE)
    hands.press(dialog, "More rules")
    typed = {
        "Customer": "Gama",
        "Days": "Po, Čt",
        "Collect kg": "40",
        "ADR points": "300",
        "May split into": "2",
    }
    for name, words in (typed | {"Not after": "2031-03-04"}).items():
        dialog.form.boxes[name].setText(words)
    dialog.form.boxes["Priority"].setCurrentIndex(1)
    hands.press(dialog, "Add")
    (order,) = entered
    assert (order.days, order.collect, order.adr_points) == ({0, 3}, Load(40), 300)
    assert (order.may_split_into, order.priority, order.not_after) == (2, Priority.HIGH, dt.date(2031, 3, 4))


def test_the_form_gives_a_typed_order_its_customers_days_to_spare(hands):
    form = OrderDialog(orders_on(BEFORE_EASTER), FIRM.customers, None, hands.window).form
    form.customer.setText("Alfa")
    assert (form.order().not_after, form.order().priority) == (dt.date(2025, 4, 23), Priority.HIGH)
    form.show_all_rules()
    form.boxes["Delivery date"].setText("2025-04-25")
    order = form.order()
    assert (order.not_before, order.not_after, order.days_to_spare) == (*[dt.date(2025, 4, 25)] * 2, 0)


def test_no_limit_is_saved_although_the_vehicle_stays_equal(hands):
    editor = hands.open(FirmEditor)
    hands.paste(editor, "Vehicles", "Van")
    fleet = editor.pages["Vehicles"].grid.model()
    for typed, unlimited in (("none", {"kg"}), ("", set())):
        fleet.setData(fleet.index(0, 2), typed)
        assert Store().firm().vehicles[0].unlimited == unlimited
        assert Draft(Store(), lambda: None).tables["Vehicles"][1][2] == typed


def test_products_have_a_tab_only_on_request_or_once_in_use(hands):
    editor = hands.open(FirmEditor)
    tab = editor.tabs.indexOf(editor.pages["Products"])
    assert not editor.tabs.isTabVisible(tab)
    hands.press(editor, "More rules")
    hands.paste(editor, "Products", "Flour\t25")
    hands.press(editor, "More rules")
    assert editor.tabs.isTabVisible(tab) and Store().firm().products == (Product(item="Flour", kg=25),)


def test_an_exchange_rate_and_closed_days_are_typed_into_the_settings(hands):
    editor = hands.open(FirmEditor)
    page = editor.pages["Settings"]
    assert page.fields["Closed days"].isHidden()
    hands.press(editor, "More rules")
    hands.qtbot.keyClicks(page.fields["Closed days"], "2027-12-30 - 2027-12-31")
    hands.press(editor, "Add an exchange rate…")
    hands.shown().findChild(QLineEdit).setText("eur")
    hands.press(hands.shown(), "Add")
    page.fields["Rate EUR"].setText("lots")
    page.fields["Rate EUR"].editingFinished.emit()
    assert editor.notice_words.text().startswith("Exchange rate EUR: ")
    page.fields["Rate EUR"].setText("24.5")
    page.fields["Rate EUR"].editingFinished.emit()
    settings = Store().firm().settings
    assert (settings.exchange_rates, len(settings.closed_days)) == ((("EUR", 24.5),), 2)
    again = hands.open(FirmEditor).pages["Settings"]
    assert again.fields["Rate EUR"].isVisible() and again.fields["Closed days"].isVisible()


def test_typing_that_an_earlier_release_kept_still_opens(hands):
    vehicles = (("Vehicle", "Capacity kg", "Max ADR points", "Start at"), ("Van", "lots", 1000.0, ""))
    settings = (("Setting", "Value"), ("Currency", "CZK"), ("Public holidays", "CZ"))
    hands.store.keep_draft({"Vehicles": vehicles, "Settings": settings})
    draft = Draft(hands.store, lambda: None)
    draft.set_table("Vehicles", edits.with_cells(draft.tables["Vehicles"], {(1, 2): "900"}))
    firm = Store().firm()
    assert (firm.vehicles[0].capacity.kg, firm.vehicles[0].max_adr_points) == (900, 1000)
    assert (firm.settings.currency, firm.settings.public_holidays) == ("CZK", "CZ")


def test_the_form_has_the_currency_of_cash_where_the_firm_uses_one(hands):
    settings = Settings(depot="D", currency="Kč", exchange_rates=(("EUR", 25),))
    paid = Order(id="1", customer="Alfa", address="Here", cash_on_delivery=100)
    day = replace(empty_day(Firm(settings=replace(settings, exchange_rates=()))), orders=(paid,))
    assert fields.rare_fields(day) == ["Cash on delivery"]
    form = OrderDialog(replace(day, settings=settings), (), paid, hands.window).form
    for typed, code in (("€", "EUR"), ("czk", "")):
        form.boxes["Currency"].setText(typed)
        assert form.order() == replace(paid, cash_currency=code)
    form.boxes["Currency"].setText("USD")
    with pytest.raises(fields.FieldError, match="no exchange rate for USD"):
        form.order()
