from dataclasses import replace

import pytest

from dispatch_app.desk.day import targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.orders import fields
from dispatch_app.desk.orders.customers import Customers
from dispatch_app.gui.orders.late_dialog import LateOrderDialog
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.model import Decision, Delivery, Load, Order, Position, Window
from dispatch_app.model.places import labelled
from dispatch_app.roads.settings import RoadSettings, Service, save_settings
from dispatch_app.wording import Fact, say
from tests.gui.days import TARIFF, TWO_VANS, order, road_day
from tests.gui.desk import rows


@pytest.fixture
def desk(start, workbook):
    desk = start()
    vans = TWO_VANS[0], replace(TWO_VANS[1], fixed_cost=5)
    orders = order(10, name="Žák", windows=(Window(430, 430),)), order(20, windows=(Window(440, 440),))
    desk.plan(workbook(road_day(*orders, vehicles=vans, tariff=TARIFF, others=[50])))
    return desk


def ask(desk, **typed):
    desk.hit("Ctrl+L")
    dialog = desk.shown(LateOrderDialog)
    desk.fill(dialog.form, **typed)
    desk.wait(lambda: dialog.quote)
    return dialog


@pytest.mark.parametrize(
    ("decision", "cost", "change"),
    [
        (Decision.CIRCUIT, "100", {"Van 1": ["A10", "A20", "Late 1"]}),
        (Decision.DEDICATED, "145", {"Van 2": ["Late 1"]}),
        (Decision.CARRIER, "110", {"carrier": ["Late 1"]}),
    ],
)
def test_a_late_order_gets_three_answers_and_one_click_takes_one(desk, decision, cost, change):
    before = desk.document.state
    dialog = ask(desk, Customer="c50", Weight_kg="150")
    cards = dialog.cards.values()
    assert [card.price.text() for card in cards] == ["+60", "+105", "+70"]
    assert [card.cheapest.isVisible() for card in cards] == [True, False, False]
    assert dialog.cards[Decision.CIRCUIT].facts.text() == "Van 1 · arrives 07:50\n+60 km"
    assert "pays above 200 kg" in dialog.message.text()
    desk.click(dialog.cards[decision].accept)
    assert (desk.total("Cost"), desk.circuits()) == (cost, {"Van 1": ["A10", "A20"]} | change)
    desk.hit("Ctrl+Z")
    assert desk.document.state is before


def test_an_answer_is_withdrawn_as_soon_as_the_order_changes(desk):
    dialog = ask(desk, Customer="C50", Weight_kg="150")
    desk.fill(dialog.form, Weight_kg="15x")
    assert not any(card.accept.isEnabled() for card in dialog.cards.values())
    desk.wait(lambda: "15x" in dialog.message.text())
    desk.fill(dialog.form, Weight_kg="5 t")
    desk.wait(lambda: dialog.message.text().startswith("Nobody can deliver"))
    assert not any(card.accept.isEnabled() for card in dialog.cards.values())
    desk.fill(dialog.form, Customer="Stranger")
    desk.wait(lambda: "address" in dialog.message.text())
    assert dialog.form.boxes["Address"].isVisible()


def test_a_late_order_and_best_position_keep_off_a_locked_vehicle(desk):
    desk.window.editor.lock("Van 1", True)
    dialog = ask(desk, Customer="C50", Weight_kg="150")
    assert [card.accept.isEnabled() for card in dialog.cards.values()] == [False, True, True]
    desk.click(dialog.cards[Decision.CARRIER].accept)
    desk.window.editor.move("Late 1", targets.BEST)
    desk.settle()
    assert desk.circuits() == {"Van 1": ["A10", "A20"], "Van 2": ["Late 1"]}


def test_a_day_without_distances_gets_them_for_its_plan_and_for_each_new_customer(start):
    save_settings(RoadSettings(service=Service.ESTIMATE))
    desk = start()
    desk.begin(replace(road_day(order(10), order(20)), matrices={}))
    desk.plan()
    assert desk.page.totals.estimate.isVisible()

    desk.hit("Ctrl+L")
    late = desk.shown(LateOrderDialog)
    desk.fill(late.form, Customer="Farm", Weight_kg="50", Latitude="50.3", Longitude="15.8")
    desk.wait(late.find_roads.isVisible)
    desk.click(late.find_roads)
    desk.wait(lambda: late.quote)
    desk.click(late.cards[Decision.CIRCUIT].accept)
    assert "Late 1" in desk.circuits()["Van"]

    km = desk.document.plan.totals.km
    desk.hit("F2")
    desk.fill(desk.shown(OrderDialog).form, Latitude="50.6")
    desk.press(desk.shown(OrderDialog), "Save")
    desk.settle()
    assert desk.document.plan.totals.km > km + 60  # 33 km farther in a straight line, there and back


def test_orders_are_added_edited_and_removed(desk):
    desk.hit("Ctrl+N")
    dialog = desk.shown(OrderDialog)
    desk.fill(dialog.form, Customer="zak", Weight_kg="12,5", Order="A20")
    assert dialog.form.boxes["Window"].text() == "07:10–07:10"
    desk.press(dialog, "Add")
    assert dialog.fault.text() == "There is already an order A20."
    desk.fill(dialog.form, Order="<b>7</b>", Window="8-12")
    desk.press(dialog, "Add")
    desk.settle()
    assert rows(desk.page.orders.table)[2] == ["<b>7</b>", "Žák", "12.5", "", "08:00–12:00", "Unplanned"]

    desk.document.select(Selection("A20"))
    desk.hit("F2")
    desk.fill(desk.shown(OrderDialog).form, Weight_kg="950")
    desk.press(desk.shown(OrderDialog), "Save")
    desk.settle()
    assert desk.circuits()["Van 1"] == ["A10", "A20"]
    assert "1,050 kg" in desk.page.notices.broken.detail.text()
    desk.hit("Del")
    assert desk.circuits() == {"Van 1": ["A10"], "unplanned": ["<b>7</b>"]}


@pytest.mark.parametrize("windows", [(), (Window(1320, 1500),), (Window(closes=600), Window(780.5))])
def test_an_order_comes_back_from_its_form_unchanged(windows):
    full = order(
        10, name="=1+1", address="A 1", postcode="01067", phone="+420 1", notes="Ring", windows=windows,
        position=Position(50.123, -15.5), load=Load(1.234, 0.5, 2), service_min=7.5, delivery=Delivery.OWN,
        pinned_to="Van", needs=frozenset({"ADR", "tail lift"}),
    )  # fmt: skip
    assert fields.order_of("C10", fields.texts_of(full), full, [], []) == full


@pytest.mark.parametrize(
    ("field", "typed", "fault"),
    [
        ("Weight kg", "1,234", "could be 1.234 or 1234"),
        ("Weight kg", "-5", "cannot be negative"),
        ("Window", "soon", "is not a span of time"),
        ("Longitude", "", "both Latitude and Longitude"),
        ("Order", " ", "Give the order a number"),
    ],
)
def test_a_fault_in_the_form_names_its_field(field, typed, fault):
    with pytest.raises(fields.FieldError, match=fault) as caught:
        fields.order_of("C10", fields.texts_of(order(10)) | {field: typed}, order(10), [], [])
    assert caught.value.field == field


def test_a_customer_is_never_guessed():
    day = road_day(order(10, name="Bakery"), order(20, name="Bakery"), order(30, name="Dairy"))
    customers = Customers(day, [])
    assert [customers.find(typed) for typed in ("Bakery", "Dai", "Depot", "")] == [None] * 4
    assert [customers.find(typed).customer for typed in ("Bakery (C20)", "dairy", " c10")] == [
        "C20",
        "C30",
        "C10",
    ]


def test_a_customer_with_several_places_must_be_told_apart(start):
    bakery = Order(id="1", customer="K1", name="Bakery", address="Mill 1")
    mill, shop = labelled([bakery, replace(bakery, id="2", address="Shop 2")])
    desk = start()
    desk.begin(replace(road_day(), orders=(mill, shop), matrices={}))
    desk.hit("Ctrl+N")
    dialog = desk.shown(OrderDialog)
    desk.fill(dialog.form, Customer="Bakery", Weight_kg="5")
    desk.press(dialog, "Add")
    assert dialog.fault.text() == say(Fact("desk.which_place"))
    desk.fill(dialog.form, Customer="Bakery (K1) · Shop 2")
    desk.press(dialog, "Add")
    desk.settle()
    assert (desk.document.orders[-1].place, desk.document.orders[-1].address) == (shop.place, "Shop 2")

    desk.hit("F2")
    desk.fill(desk.shown(OrderDialog).form, Address="Farm 3")
    desk.press(desk.shown(OrderDialog), "Save")
    desk.settle()
    assert len({each.place for each in desk.document.orders}) == 3
