"""Master data to cells and back, with no window."""

import datetime as dt
import math
from dataclasses import replace
from functools import partial

import openpyxl
import pytest

from dispatch_app.desk.master_data import clipboard, importing, merging
from dispatch_app.desk.master_data.checking import check
from dispatch_app.desk.master_data.tables import conformed, header_of, row_of, tables_of, written
from dispatch_app.folders import SAMPLE_DAYS
from dispatch_app.model import (
    Carrier,
    Customer,
    Delivery,
    Enquiry,
    Firm,
    InputError,
    Load,
    Objective,
    Position,
    Rate,
    Settings,
    Tariff,
    TrafficPeriod,
    Vehicle,
    Window,
    WindowRule,
)
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.model.order import Product
from dispatch_app.wording import kind_of, speaking
from dispatch_app.workbook import Choices, read_day, survey, write_day
from tests.reports.days import AWKWARD_NAMES, small_day
from tests.workbook.books import answering

FULL = Firm(
    settings=Settings(
        depot="D",
        depot_address="Skladová 1",
        depot_position=Position(50.038, 15.779),
        currency="Kč",
        objective=Objective.FASTEST_COST,
        window_rule=WindowRule.FINISH,
        flexible_share=0.125,
        late_cost_per_min=1.234,
        wait_out_traffic=True,
        closed_days=frozenset(dt.date(2027, 12, day) for day in (20, 23, 24, 25)),
        exchange_rates=(("EUR", 24.125),),
    ),
    vehicles=(
        Vehicle(name="Total", cost_per_km=1, start=0, end=1500.5, features=frozenset({"ADR", "tail lift"})),
        Vehicle(
            name="007",
            capacity=Load(1.234, math.inf, 0),
            max_trips=3,
            max_km=350,
            break_after_min=270,
            break_min=45,
        ),
    ),
    tariff=Tariff(
        (
            Carrier(
                name="Near", rates=(Rate(5, 12.5, 1.234), Rate(5, "North", 3)), postcode_zones={"01": "North"}
            ),
            Carrier(name="Far", rates=(Rate(1000, 1500, 9),), per_100_kg=True, fuel_percent=12),
            Carrier(name="No prices yet", rates=(), minimum_charge=5),
        )
    ),
    products=(Product(item="Flour", kg=1.125, m3=0, units_per_pallet=40, needs=frozenset({"dry"})),),
    traffic=(TrafficPeriod(0, 1), TrafficPeriod(420, 0.57)),
    customers=(
        Customer(
            customer="Total",
            postcode="01067",
            position=Position(50.123, 15.5),
            windows=(Window(closes=600), Window(1320, 1560)),
            service_min=7.5,
            delivery=Delivery.OWN,
            pinned_to="007",
            needs=frozenset({"ADR"}),
            notes="Two\nlines",
        ),
        *(Customer(customer=f"0{n}", name=name, address=name) for n, name in enumerate(AWKWARD_NAMES)),
    ),
)


def with_taken(taken, firm=None):
    return check(merging.merged(tables_of(firm or Firm()), taken), taken.matrices)


def pasted(kind, text, firm=None):
    """Rows that are not plainly ours are taken as the import screen suggests them."""
    rows, firm = clipboard.rows_of(text), firm or Firm()
    assert importing.has_headers(kind, rows)
    taken = importing.from_pasted(kind, rows, firm) or importing.taken_from(
        survey(pasted=text, base=importing.background_of(firm), whole_day=False), firm
    )
    return with_taken(taken, firm)


def places(checked):
    return [mistake[:3] for mistake in checked.mistakes]


def test_master_data_reads_back_from_its_cells_unchanged():
    checked = check(tables_of(FULL), {})
    assert (checked.mistakes, checked.firm) == ([], FULL)


def test_a_firm_may_have_more_customers_than_a_day_has_orders():
    customers = tuple(Customer(customer=f"C{n % 2100}", address="Here") for n in range(2101))
    checked = check(tables_of(Firm(customers=customers)), {})
    assert (checked.firm.customers, places(checked)) == (customers, [("Customers", 2101, 1)])


def test_a_tariff_added_later_asks_for_the_cost_per_km():
    checked = pasted(
        "Tariff", "Up to kg\t50\n10\t99", Firm(vehicles=(Vehicle(name="Van", rate_assumed=True),))
    )
    assert places(checked) == [("Vehicles", 1, 6)]


def test_a_standing_circuit_needs_its_vehicle():
    for vehicles in (FULL.vehicles[:1], ()):
        assert places(check(tables_of(replace(FULL, vehicles=vehicles)), {})) == [("Customers", 1, 18)]


@pytest.mark.parametrize("name", ["paper-15-customers", "pardubice-20-orders"])
def test_two_columns_on_a_workbooks_master_data_give_its_day(name):
    day = read_day(SAMPLE_DAYS / f"{name}.xlsx")
    checked = with_taken(importing.from_workbook(SAMPLE_DAYS / f"{name}.xlsx"))
    rows = "".join(f"{order.customer}\t{order.load.kg}\n" for order in day.orders)
    again = read_day(pasted=f"Customer\tWeight kg\n{rows}", base=checked.firm)
    assert checked.mistakes == []
    assert (again.vehicles, again.tariff, again.traffic) == (day.vehicles, day.tariff, day.traffic)
    assert (again.settings, again.matrices) == (replace(day.settings, date=None), day.matrices)
    for found, wanted in zip(again.orders, day.orders, strict=True):
        assert (found.address, found.position, found.load.kg) == (
            wanted.address,
            wanted.position,
            wanted.load.kg,
        )
        if sum(order.customer == wanted.customer for order in day.orders) == 1:
            assert replace(found, id=wanted.id, load=wanted.load) == wanted


def test_what_a_customers_orders_disagree_on_is_not_taken_as_usual(tmp_path):
    write_day(small_day(), tmp_path / "day.xlsx")
    first = with_taken(importing.from_workbook(tmp_path / "day.xlsx")).firm.customers[0]
    assert (first.phone, first.service_min, first.windows, first.notes) == ("+420 000 000 001", 10, (), "")


def test_estimated_and_unpaired_distances_are_not_taken(tmp_path):
    day = small_day()
    matrices = {**day.matrices, "Fastest km": day.matrices["Shortest km"]}
    write_day(replace(day, matrices=matrices, estimated=frozenset({"shortest"})), tmp_path / "day.xlsx")
    taken = importing.from_workbook(tmp_path / "day.xlsx")
    assert taken.matrices == {}
    kinds = [kind_of(notice) for notice in taken.notices]
    assert (kinds.count("firm.estimate_not_taken"), kinds.count("firm.unpaired_not_taken")) == (2, 1)


def test_a_list_of_customers_goes_before_the_orders_beside_it(tmp_path):
    book = openpyxl.Workbook()
    for title, *rows in (
        ("Orders", ["Customer", "Weight kg"], ["A", 5]),
        ("Customers", ["Customer", "Address"], ["A", "Here"], ["B", "There"]),
    ):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "firm.xlsx")
    customers = with_taken(importing.from_workbook(tmp_path / "firm.xlsx")).firm.customers
    assert [customer.address for customer in customers] == ["Here", "There"]


def test_a_file_with_nothing_to_take_is_refused(tmp_path):
    (tmp_path / "poem.txt").write_text("Roses\nare red\n", encoding="utf-8")
    with pytest.raises(InputError):
        importing.from_workbook(tmp_path / "poem.txt")


def as_read(*vehicles):
    return tuple(with_defaults(vehicle, Settings(depot=""), WITH_DEFAULTS) for vehicle in vehicles)


def test_pasted_headers_may_be_in_any_order_language_and_unit():
    checked = pasted("Vehicles", "Nosnost (t)\tShift\tVozidlo\tColour\r\n1,2\t6:00-14:30\tAvia\tred\r\n")
    assert checked.firm.vehicles == as_read(
        Vehicle(name="Avia", capacity=Load(1200, math.inf, math.inf), start=360, end=870, rate_assumed=True),
    )


@pytest.mark.parametrize(
    ("text", "is_taken"),
    [
        ("Capacity kg\tVehicle\n1200\tVan", True),
        ("Vehicle\tCapacity kg\nVan\tlots", False),
        ("Vehicle\tCapacity kg\nVan\t1.234", False),
        ("Auto\tPayload (t)\nVan\t1,2", False),
    ],
)
def test_only_clean_rows_with_our_headers_pass_the_import_screen_by(text, is_taken):
    assert bool(importing.from_pasted("Vehicles", clipboard.rows_of(text), Firm())) is is_taken


def test_without_a_window_a_question_is_an_error(tmp_path):
    (tmp_path / "Tariff.csv").write_text("Up to kg;50 km\n10;0\n20;90", encoding="utf-8")
    with pytest.raises(InputError) as caught:
        importing.from_workbook(tmp_path / "Tariff.csv")
    assert [kind_of(problem) for problem in caught.value.problems] == ["doubt.free"]


def test_a_pasted_default_replaces_what_is_stored_and_an_empty_cell_does_not():
    vehicle = pasted("Vehicles", "Vehicle\tMax trips\tBreak min\n007\t1\t", FULL).firm.vehicles[1]
    assert vehicle == replace(FULL.vehicles[1], max_trips=1)
    assert pasted("Settings", "Wait out traffic\tno", FULL).firm.settings == replace(
        FULL.settings, wait_out_traffic=False
    )
    customer = pasted("Customers", "Customer\tDelivery\tService min\nTotal\tany\t", FULL).firm.customers[0]
    assert customer == replace(FULL.customers[0], delivery=Delivery.ANY)
    assert (
        pasted("Carriers", "Carrier\tFuel %\nNear\t5\nFar\t0", FULL).firm.tariff.carriers[1].fuel_percent == 0
    )


def test_the_firms_usual_time_at_a_stop_does_not_become_a_customers_own():
    firm = Firm(settings=Settings(depot="", usual_service_min=10))
    for text in ("Customer\tAddress\nA\tHere", "Customer\tAddress\tWeight kg\nA\tHere\t5"):
        assert pasted("Customers", text, firm).firm.customers[0].service_min == 0


def with_typed(kind, *rows):
    tables = tables_of(Firm())
    return check(tables | {kind: (tables[kind][0], *(row_of(kind, row) for row in rows))}, {})


def test_a_doubtful_cell_is_taken_as_typed_and_remarked_on():
    checked = with_typed("Customers", {"Customer": "A", "Address": "Here", "From": "15", "Until": "13"})
    assert [(r.row, r.column, r.is_mistake) for r in checked.remarks] == [(1, 10, False)]
    assert checked.firm.customers[0].windows == (Window(900, 1440 + 780),)


def test_a_doubt_that_the_cell_cannot_settle_is_a_mistake():
    checked = with_typed(
        "Vehicles", {"Vehicle": "A", "Cost per km": "9 CZK"}, {"Vehicle": "B", "Cost per km": "0.4 EUR"}
    )
    assert (places(checked), kind_of(checked.mistakes[0].words)) == ([("Vehicles", 2, 6)], "doubt.rate")


def test_a_word_that_is_no_choice_is_told_which_would_do():
    (mistake,) = with_typed("Customers", {"Customer": "A", "Address": "Here", "Delivery": "pigeon"}).mistakes
    assert "own" in str(mistake.words) and kind_of(mistake.words) == "sheet.bad_value"


def test_hours_in_a_customers_note_stay_a_note():
    checked = with_typed("Customers", {"Customer": "A", "Address": "Here", "Notes": "rampa vzadu, 7-11 h"})
    assert (checked.remarks, checked.firm.customers[0].windows) == ((), ())


def test_pasted_products_are_updated_by_their_item_and_fill_in_an_orders_lines():
    firm = pasted("Products", "Item\tUnit weight kg\nflour\t25\nSalt\t2", FULL).firm
    assert firm.products == (replace(FULL.products[0], item="flour", kg=25), Product(item="Salt", kg=2))
    base = replace(firm, vehicles=(Vehicle(name="Van", capacity=Load(900, 9, 9)),))
    day = read_day(pasted="Order\tCustomer\tAddress\tItem\tQuantity\n1\tA\tHere\tSalt\t3", base=base)
    assert day.orders[0].load.kg == 6


def test_products_are_checked_alike_whether_or_not_their_rows_were_read_before():
    tables = tables_of(FULL)
    rows = (
        row_of("Products", stated) for stated in ({"Item": "FLOUR"}, {"Item": "Salt", "Unit weight kg": "x"})
    )
    changed = tables | {"Products": (*tables["Products"], *rows)}
    first = check(changed, {}, check(tables, {}))
    assert places(first) == [("Products", 2, 1), ("Products", 3, 2)]
    assert first == check(changed, {}) == check(changed, {}, first)


def test_pasting_brings_a_known_customer_up_to_date():
    usual = replace(FULL.customers[0], address="Old 1", phone="123")
    text = (
        "Customer\tStreet\tTown\tWindow\tStanding circuit\ntotal\tNew 2\tHolice\t8-12\tTotal\nX\tNew 3\t\t\t"
    )
    known, added = pasted("Customers", text, replace(FULL, customers=(usual,))).firm.customers
    assert (known.address, known.position, known.phone) == ("New 2, Holice", None, "123")
    assert (known.windows, known.pinned_to, added.customer) == ((Window(480, 720),), "Total", "X")


def test_customers_without_ids_go_by_their_names():
    (customer,) = pasted("Customers", "Name\tAddress\nBakery\tHlavní 1").firm.customers
    assert (customer.customer, customer.address) == ("Bakery", "Hlavní 1")


def test_a_new_depot_address_drops_the_old_coordinates():
    settings = pasted("Settings", "Depot address\tNová 2\nCurrency\tEUR", FULL).firm.settings
    assert settings == replace(FULL.settings, depot_address="Nová 2", depot_position=None, currency="EUR")


def test_a_carriers_new_price_list_replaces_only_its_own():
    near, _, far = pasted(
        "Tariff", "Carrier\tUp to kg\t12,5\t50 km\nfar\t10\t1\t2\n\t20\t3\t", FULL
    ).firm.tariff.carriers
    assert near == FULL.tariff.carriers[0]
    assert (far.rates, far.fuel_percent) == ((Rate(10, 12.5, 1), Rate(10, 50, 2), Rate(20, 12.5, 3)), 12)


def test_a_price_list_needs_no_title_above_its_weights():
    text = "\tdo 50 km\tdo 100 km\ndo 5 kg\t130\t140"
    assert importing.has_headers("Tariff", clipboard.rows_of(text))
    choices = Choices(sheets={"Pasted rows": "Tariff"})
    (table,) = survey(pasted=text, choices=choices, whole_day=False).tables
    found = survey(pasted=text, choices=table.question(1).answered(choices, "Up to kg"), whole_day=False)
    (carrier,) = with_taken(importing.taken_from(found, Firm())).firm.tariff.carriers
    assert carrier.rates == (Rate(5, 50, 130), Rate(5, 100, 140))


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("Vehicles", "Van\tDriver\t1200\nLorry\t\t3000"),
        ("Customers", "A\tBakery\nB\tButcher"),
        ("Tariff", "DHL\nPPL"),
        ("Tariff", "X\t5\t9\n\t10\t12"),
    ],
)
def test_a_first_row_of_data_is_not_taken_for_a_header(kind, text):
    assert not importing.has_headers(kind, clipboard.rows_of(text))


def test_the_clipboard_keeps_commas_quotes_and_line_breaks():
    rows = [["Hlavní 1, Chrudim", 'Ring\n"twice"'], ["", "x"]]
    assert clipboard.rows_of(clipboard.text_of(rows)) == rows
    assert clipboard.rows_of('"Best" bakery\t1\t\n\n') == [['"Best" bakery', "1"]]


def test_open_bands_ranges_and_the_cash_fee_read_back():
    rates = (Rate(30, 50, 1), Rate(30, math.inf, 2), Rate(30, "East", 3), Rate(math.inf, 50, 4))
    carrier = Carrier(
        name="Freight", rates=rates, postcode_zones={"500-549": "East"}, cash_on_delivery_fee=35
    )
    by_name = Customer(
        customer="A", address="Here", country="DE", delivery=Delivery.CARRIER, carrier="Freight"
    )
    checked = check(tables_of(Firm(tariff=Tariff((carrier,)), customers=(by_name,))), {})
    assert (checked.mistakes, checked.firm.tariff.carriers, checked.firm.customers) == (
        [],
        (carrier,),
        (by_name,),
    )


def test_a_pasted_last_band_stays_open():
    (carrier,) = pasted("Tariff", "Up to kg\t50\tover 50 km\n30\t1\t2\nover 30\t3\t4").firm.tariff.carriers
    assert (carrier.rates[0], carrier.rates[-1]) == (Rate(30, 50, 1), Rate(math.inf, math.inf, 4))


def test_a_tariff_with_weights_across_the_top_brings_its_zones_and_replaces_the_old():
    first = pasted("Tariff", "Postcode\tup to 30 kg\tup to 100 kg\n10-19\t5\t9\n50-59\t6\t11").firm
    assert first.tariff.offer(Enquiry(40, None, postcode="53002")).price == 11
    text = "Postcode\tup to 30 kg\tup to 100 kg\n10-39\t7\t8\n40-59\t12\t13"
    found = answering(
        partial(survey, pasted=text, base=importing.background_of(first), whole_day=False), "Carrier"
    )
    checked = with_taken(importing.taken_from(found, first), first)
    assert (
        checked.mistakes == [] and checked.firm.tariff.offer(Enquiry(40, None, postcode="53002")).price == 13
    )


def test_a_customer_has_a_row_for_each_place():
    firm = pasted("Customers", "Customer\tAddress\nA\tMill 1, Holice\nA\tLane 2, Chrudim").firm
    assert [order.place for order in firm.customers] == ["A", "A (Lane 2, Chrudim)"]
    text = "Customer\tStreet\tHouse number\tTown\tWeight kg\nA\tLane\t2\tChrudim\t5\nA\tQuay\t3\tSeč\t6"
    more = pasted("Customers", text, firm).firm.customers
    assert more[:2] == firm.customers and [order.address for order in more[2:]] == ["Quay 3, Seč"]


def test_one_place_in_two_rows_is_a_mistake():
    twice = tuple(Customer(customer="A", address=address) for address in ("Mill 1", "MILL 1"))
    (mistake,) = check(tables_of(Firm(customers=twice)), {}).mistakes
    assert (mistake.row, kind_of(mistake.words)) == (2, "firm.same_place")


def test_typing_kept_with_other_columns_keeps_its_cells():
    _, row = conformed("Customers", (("Customer", "Postcode", "Latitude"), ("A", "53002", "north")))
    stated = {name: cell for name, cell in zip(header_of("Customers"), row, strict=True) if cell}
    assert stated == {"Customer": "A", "Postcode": "53002", "Latitude": "north"}


@pytest.mark.parametrize("language", ["en", "cs"])
def test_a_number_as_shown_reads_back_beyond_doubt(language):
    with speaking(language):
        checked = pasted("Vehicles", f"Vehicle\tCapacity kg\nVan\t{written(1.234)}")
    assert (checked.mistakes, checked.firm.vehicles[0].capacity.kg) == ([], 1.234)


def test_one_carriers_workbook_leaves_the_other_carriers_surcharges_alone(tmp_path):
    (tmp_path / "Tariff.csv").write_text("Carrier;Up to kg;50 km\nNew;10;90", encoding="utf-8")
    (tmp_path / "Carriers.csv").write_text("Carrier;Fuel %\nNew;5", encoding="utf-8")
    found = survey(*tmp_path.glob("*.csv"), base=importing.background_of(FULL), whole_day=False)
    *kept, new = with_taken(importing.taken_from(found, FULL), FULL).firm.tariff.carriers
    assert (tuple(kept), new.fuel_percent) == (FULL.tariff.carriers, 5)


def test_a_pasted_standing_circuit_is_not_lost_for_want_of_a_fleet():
    checked = pasted("Customers", "Customer\tAddress\tStanding circuit\nA\tHere\tVan")
    assert [kind_of(mistake.words) for mistake in checked.mistakes] == ["firm.no_vehicle_yet"]
