import pytest

from dispatch_app.desk.master_data.master import empty_day
from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.gui.firm.first_run import FirstRun
from dispatch_app.model import Window
from dispatch_app.model.defaults import AS_MANY_AS_FIT, WITH_DEFAULTS


@pytest.fixture
def guide(hands):
    return hands.open(FirstRun)


def to_the_orders(hands, guide):
    hands.take(guide, SAMPLE_DAYS / "pardubice-20-orders.xlsx", "Take it from a workbook…")
    for _ in range(5):
        hands.press(guide, "Next")
    assert guide.step == "Orders"


def test_from_nothing_to_the_first_orders_by_typing(hands, guide):
    hands.press(guide, "Set up step by step")
    for typing in (
        "Skladova 1, Pardubice",
        "Van\t\t1200\t\t9\n",
        "",
        "",
        "Bakery\t\tHlavni 1, Chrudim\t\t\t8\t12",
    ):
        hands.type(typing)
        hands.press(guide, "Next")
    hands.type("Bakery\t150")
    with hands.qtbot.waitSignal(guide.day_ready) as ready:
        hands.press(guide, "Use these orders")
    (day,), firm = ready.args, hands.store.firm()
    (order,) = day.orders
    assert (order.address, order.load.kg, order.windows) == ("Hlavni 1, Chrudim", 150, (Window(480, 720),))
    assert (day.settings.depot_address, day.vehicles[0].cost_per_km) == ("Skladova 1, Pardubice", 9)
    assert day.settings.date and firm.is_set_up and hands.store.draft() == {}


def at_the_usual_values(hands, guide):
    hands.paste(guide, "Vehicles", "Van\nLorry")
    hands.press(guide, "Next")
    assert guide.step == "Usual"


def test_usual_values_are_offered_but_a_rate_is_never_assumed(hands, guide):
    at_the_usual_values(hands, guide)
    hands.press(guide, "Next")
    firm = hands.store.firm()
    assert empty_day(firm).settings.usual_service_min == 10
    assert {(v.rate_assumed, v.cost_per_hour, v.break_min, v.max_trips) for v in firm.vehicles} == {
        (True, 0, 45, AS_MANY_AS_FIT)
    }
    assert {vehicle.unstated for vehicle in firm.vehicles} == {WITH_DEFAULTS}


def test_the_answers_on_trips_and_wages_can_be_changed_by_going_back(hands, guide):
    at_the_usual_values(hands, guide)
    guide.usual.fields["Cost per hour"].setText("250")
    hands.press(guide, "Yes, when it is back in time")
    hands.press(guide, "Next")
    assert {(v.cost_per_hour, v.max_trips) for v in hands.store.firm().vehicles} == {(250, 1)}
    hands.press(guide, "Back")
    hands.press(guide, "Yes, when it is back in time")
    guide.usual.fields["Cost per hour"].setText("260,5")
    guide.usual.fields["Reload min"].setText("15")
    hands.press(guide, "Next")
    assert {(v.cost_per_hour, v.max_trips, v.reload_min) for v in hands.store.firm().vehicles} == {
        (260.5, AS_MANY_AS_FIT, 15)
    }


def test_a_rough_rate_brings_its_currency(hands, guide):
    at_the_usual_values(hands, guide)
    hands.type("lots")
    hands.press(guide, "Next")
    assert guide.step == "Usual" and "lots" in guide.lack.text()
    hands.press(guide, "A van: about 0.35 EUR")
    guide.usual.keeps_hours.click()
    hands.press(guide, "Next")
    assert [(v.cost_per_km, v.break_min) for v in hands.store.firm().vehicles] == [(0.35, 0), (0.35, 0)]
    assert hands.store.firm().settings.currency == "EUR"


def test_a_vehicle_needs_a_rate_where_another_has_one(hands, guide):
    hands.paste(guide, "Vehicles", "Vehicle\tCost per km\nVan\t\nLorry\t20")
    hands.press(guide, "Next")
    assert guide.step == "Vehicles"
    hands.type("9\n")
    assert [vehicle.cost_per_km for vehicle in hands.store.firm().vehicles] == [9, 20]


def test_the_first_orders_lead_back_to_a_capacity_that_they_need(hands, guide):
    hands.paste(guide, "Vehicles", "Van\t\t1200")
    hands.paste(guide, "Customers", "Bakery\t\tHlavni 1")
    hands.paste(guide, "Orders", "Bakery\t100\t2")
    hands.press(guide, "Use these orders")
    assert guide.step == "Vehicles"
    hands.type("none\n")
    assert guide.draft.first_day.vehicles[0].unlimited == {"pallets"}


def test_orders_pasted_with_their_headers_become_the_day(hands, guide):
    to_the_orders(hands, guide)
    with hands.qtbot.waitSignal(guide.day_ready) as ready:
        hands.paste(guide, "Orders", "Weight kg\tCustomer\n100\tC101")
    assert [(order.customer, order.load.kg) for order in ready.args[0].orders] == [("C101", 100)]


def test_a_step_says_what_it_lacks(hands, guide):
    hands.press(guide, "Set up step by step")
    hands.press(guide, "Next")
    assert "depot’s address" in guide.lack.text()
    hands.type("Here")
    hands.press(guide, "Next")
    hands.press(guide, "Next")
    assert (guide.step, guide.lack.text()) == ("Vehicles", "List at least one vehicle first.")


def test_a_tariff_leads_back_to_a_missing_cost_per_km(hands, guide):
    hands.paste(guide, "Vehicles", "Van")
    hands.paste(guide, "Tariff", "Freight\t10\t99")
    hands.press(guide, "Next")
    assert guide.step == "Vehicles"
    hands.type("9\n")
    assert hands.store.firm().tariff and hands.store.firm().vehicles[0].cost_per_km == 9


def test_an_unknown_customer_is_marked_and_typed_orders_are_kept(hands, guide):
    to_the_orders(hands, guide)
    hands.paste(guide, "Orders", "C101\t100\nNobody\t5")
    with hands.qtbot.assertNotEmitted(guide.day_ready):
        hands.press(guide, "Use these orders")
    assert "row 2" in guide.notice_words.text()
    hands.press(guide, "Set up later")
    assert [row[0] for row in hands.open(FirstRun).draft.tables["Orders"][1:]] == ["C101", "Nobody"]


def test_the_last_step_can_open_a_file(hands, guide):
    to_the_orders(hands, guide)
    with hands.qtbot.waitSignal(guide.open_requested):
        hands.press(guide, "Open an order file…")
    assert hands.store.firm().matrices


def test_a_sample_needs_no_setting_up(hands, guide):
    with hands.qtbot.waitSignal(guide.sample_requested):
        hands.press(guide, "Try a sample day first")
    assert not hands.store.firm().is_set_up
