"""What is asked instead of guessed, and where each answer leads."""

import datetime as dt
import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from openpyxl.styles import Font

from dispatch_app.model import Delivery, Load, Position, Settings, Vehicle, Window
from dispatch_app.model.day import NO_LIMIT, Product
from dispatch_app.workbook import Base, Choices, read_day, survey
from tests.workbook.books import DAY, KM, MINUTES, answering, asked, grid, quiet

VAN = Vehicle(name="Van", capacity=Load(1500, 12, 4), cost_per_km=9)
BASE = Base(vehicles=(VAN,), settings=Settings(depot="Depot", currency="CZK"))
MONDAY = dt.date(2027, 3, 1)


def rows(*lines, base=BASE, files=()):
    """Gives each row of orders an address, unless the rows have their own."""
    header, *body = lines
    if "Address" not in header:
        lines = [f"{header}|Address", *(f"{line}|Polní 1" for line in body)]
    return partial(survey, *files, pasted="\n".join(lines).replace("|", "\t"), base=base)


def orders(read, *answers):
    return answering(read, *answers).day.orders


def kg(read, *answers):
    return [order.load.kg for order in orders(read, *answers)]


@pytest.fixture
def fleet(tmp_path):
    def read(*lines, load="Weight kg"):
        (tmp_path / "fleet.csv").write_text("\n".join(lines).replace("|", ";"), encoding="utf-8")
        return rows(f"Order|{load}", "A1|2", base=Base(), files=[tmp_path / "fleet.csv"])

    return read


@pytest.mark.parametrize(
    ("header", "cells", "answer", "expected"),
    [
        ("Weight", (2500, 800, 12000), "Weight kg, g", Load(2.5)),
        ("Weight", (0.4, 1.2, 0.75), "Weight kg, t", Load(400)),
        ("Volume", (800, 1200, 90), "Volume m3, l", Load(m3=0.8)),
        ("Weight", (40, 120, 2000), None, Load(40)),
        ("Weight kg", (2500, 8000, 12000), None, Load(2500)),
        ("Weight", ("2500 g", "0.8 t", "12 kg"), None, Load(2.5)),
    ],
)
def test_a_unit_is_asked_for_unless_it_is_stated_or_plain(header, cells, answer, expected):
    read = rows(f"Order|{header}", *(f"A{n}|{cell}" for n, cell in enumerate(cells)))
    assert orders(read, *filter(None, [answer]))[0].load == expected


def test_a_stop_in_seconds_and_american_pounds():
    assert orders(rows("Order|duration", "A1|600", "A2|300"), "Service min, s")[0].service_min == 10
    assert orders(rows("Order|duration (min)", "A1|600"))[0].service_min == 600
    assert kg(rows("Address|Country|Package weight", "1 Main St|USA|100"), "Weight kg, lb") == [45.359237]


LINES = "Order|Item|Quantity"


@pytest.mark.parametrize(
    ("header", "lines", "answers"),
    [
        ("Weight", ["A1|Cement|80|25"], {"per piece": 2000, "per line": 25}),
        ("Weight kg", ["A1|Cement|8|25", "A2|Cement|4|25"], {"per piece": 200, "per line": 25}),
        ("Weight kg", ["A1|Sand|1|700", "A1|Lime|1|700"], {"per order": 700, "per line": 1400}),
        ("Weight kg", ["A1|Sand|1|700", "A1|Lime|1|"], {"per order": 700}),
    ],
)
def test_whose_weight_it_is(header, lines, answers):
    for answer, expected in answers.items():
        assert kg(rows(f"{LINES}|{header}", *lines), f"Weight kg, {answer}")[0] == expected


@pytest.mark.parametrize(
    ("header", "lines", "expected"),
    [
        ("Weight", ["A1|Cement|8|200", "A2|Cement|4|100"], 200),
        ("Weight", ["A1|Cement 25 kg|8|202"], 202),
        ("Total weight", ["A1|Cement|8|200"], 200),
        ("Order weight", ["A1|Sand|1|700", "A1|Lime|2|700"], 700),
    ],
)
def test_the_header_or_the_figures_may_show_whose_weight_it_is(header, lines, expected):
    assert kg(rows(f"{LINES}|{header}", *lines))[0] == expected


def test_only_what_is_still_open_is_loaded():
    lines = ("A1|Cement|100|80|2500", "A1|Lime|5|5|50", "A2|Sand|3|3|60", "A3|Sand|0|0|0")
    day = answering(rows(f"{LINES}|Delivered quantity|Weight kg", *lines)).day
    (order,) = day.orders
    assert (order.load.kg, [(item.name, item.quantity) for item in order.items]) == (500, [("Cement", 20)])
    assert [(row.order_id, row.why) for row in day.left_out] == [("A2", "delivered"), ("A3", "cancelled")]


def test_the_weight_of_a_whole_order_is_not_given_to_each_of_its_parts():
    lines = ("A1|Sand|700|1.3.2027", "A1|Lime|700|2.3.2027")
    assert kg(rows("Order|Item|Order weight|Delivery date", *lines), "300", "400") == [300, 400]


def test_a_head_that_does_not_add_up_its_items():
    read = rows("Order|Item|Weight kg", "A1||40", "A1|Flour|25", "A1|Sugar|10")
    assert [kg(read, answer) for answer in ("40", "35", "75")] == [[40], [35], [75]]


@pytest.mark.parametrize(("answer", "expected"), [("goods", 39), ("sum", 35)])
def test_an_item_that_is_called_like_a_sum(answer, expected):
    assert kg(rows(f"{LINES}|Weight kg", "A1|Flour|1|25", "A1|Salt|1|10", "A1|Total Quartz|1|4"), answer) == [
        expected
    ]


def test_an_order_with_no_load_among_loaded_ones():
    read = rows("Order|Weight kg", "A1|100", "A2|", "A3|0")
    assert [kg(read, answer) for answer in ("no load", "on hold", "40")] == [
        [100, 0, 0],
        [100, 0],
        [100, 40, 0],
    ]
    assert read().bad_rows == {("Pasted rows", 3)}


def test_products_fill_what_lines_leave_empty():
    drum = Product(item="ch-300", kg=285, units_per_pallet=4, adr_points=200, needs=frozenset({"tail lift"}))
    lines = ("Order|SKU|Item|Quantity|Weight kg", "A1|CH-300|Acid|2|", "A2|X|Ch-300|1|280", "A3|Y|Rags|1|")
    (problem,) = rows(*lines, base=replace(BASE, products=(drum,)))().questions
    assert problem.question.items == ("Rags",)
    first, second, third = orders(rows(*lines, base=replace(BASE, products=(drum, Product(item="Y", kg=0)))))
    assert (first.load, first.adr_points, first.needs) == (Load(570, 0, 0.5), 400, {"tail lift"})
    assert (second.load, third.load) == (Load(280, 0, 0.25), Load())


def test_items_with_no_weights_at_all_are_asked_about_once_for_the_layout():
    first = answering(rows(LINES, "A1|Cement|2"), "no load")
    assert rows(LINES, "A2|Lime|5")(mapping=first.mapping()).day.orders[0].load == Load()


def test_three_lengths_give_the_volume():
    read = rows("Order|Quantity|Length (cm)|Width (cm)|Height (mm)", "A1|2|100|50|400")
    assert orders(read)[0].load.m3 == 0.4


@pytest.mark.parametrize(
    ("amounts", "answer", "cash"),
    [
        ((90, 90, 50, 50), "per order", [90, 50]),
        ((90, 90, 50, 50), "per line", [180, 100]),
        ((90, 10, 50, 50), "per line", [100, 100]),
        ((90, "", 50, 0), None, [90, 50]),
        ((90, 10, 50, 40), None, [100, 90]),
    ],
)
def test_whose_cash_it_is(amounts, answer, cash):
    lines = (f"A{n // 2}|Item {n}|{n + 1}|{amount}" for n, amount in enumerate(amounts))
    found = orders(
        rows("Order|Item|Weight kg|Cash on delivery", *lines), *[f"Cash on delivery, {answer}"] * bool(answer)
    )
    assert [order.cash_on_delivery for order in found] == cash


def test_what_is_still_due_is_collected():
    read = rows(
        "Order|Payment|Order total|Amount paid",
        "A1|COD|1000|600",
        "A2|Hotově|500|",
        "A3|Card|n/a|",
        "A4|COD||",
    )
    assert [order.cash_on_delivery for order in orders(read, "cash on delivery", "70")] == [400, 500, 0, 70]


def test_cash_keeps_its_currency_and_costs_are_converted(fleet):
    read = rows("Order|Cash on delivery", "A1|2500 Kč", "A2|100 €", "A3|70")
    day = answering(read, "25").day
    assert [(o.cash_on_delivery, o.cash_currency) for o in day.orders] == [(2500, ""), (100, "EUR"), (70, "")]
    assert day.settings.exchange_rates == (("EUR", 25),)
    (van,) = answering(
        fleet("Vehicle|Capacity kg|Fixed cost (CZK)|Cost per km (EUR)", "Van|900|100|0.5"), "25"
    ).day.vehicles
    assert (van.fixed_cost, van.cost_per_km) == (100, 12.5)


def test_a_currency_may_stand_in_a_column_or_in_a_cells_format(saved, sheets):
    base = replace(BASE, settings=replace(BASE.settings, exchange_rates=(("EUR", 25),)))
    (order,) = orders(rows("Order|Cash on delivery|Currency", "A1|100|eur", base=base))
    assert order.cash_currency == "EUR"

    def in_euros(book):
        book["Tariff"]["C2"].number_format = "#,##0.00 [$€-407]"

    sheets["Settings"] += [["Currency", "Kč"], ["Rate EUR", 25]]
    rates = answering(partial(survey, saved(finish=in_euros)), "flat").day.tariff.carriers[0].rates
    assert [rate.price for rate in rates] == [900, 39, 52.5]


@pytest.mark.parametrize(
    ("header", "cells", "answers"),
    [
        ("is_depot", ("1", "0"), ()),
        ("Type", ("depot", "stop"), ("Stop type",)),
        ("Name", ("Main depot", "Bus depot"), ("depot",)),
    ],
)
def test_a_row_for_the_depot_says_where_it_is(header, cells, answers):
    lines = (
        f"Order|{header}|Address|Lat|Lon|kg",
        f"0|{cells[0]}|Yard 1|50.1|15.5|0",
        f"1|{cells[1]}||50.2|15.5|4",
    )
    day = answering(rows(*lines, base=Base(vehicles=(VAN,))), *answers).day
    assert ([order.id for order in day.orders], day.settings.depot_position) == (["1"], Position(50.1, 15.5))


@pytest.mark.parametrize(
    ("header", "cells", "answers"),
    [
        ("job_type", ("delivery", "pickup"), ("Stop type", "collection")),
        ("Pickup", ("no", "yes"), ("collection",)),
    ],
)
def test_a_pickup_may_be_ours_or_the_customers(header, cells, answers):
    read = rows(f"Order|Weight kg|{header}", f"A1|5|{cells[0]}", f"A2|7|{cells[1]}")
    assert [(order.load.kg, order.collect.kg) for order in orders(read, *answers)] == [(5, 0), (0, 7)]
    assert [order.id for order in orders(read, *answers[:-1], "collected")] == ["A1"]


@pytest.mark.parametrize(
    ("header", "stays", "goes", "answers"),
    [
        ("Financial Status", "paid", "refunded", ()),
        ("Lineitem fulfillment status", "pending", "fulfilled", ("delivered",)),
        ("Stage", "Ready", "Cancelled", ("Status",)),
        ("Freigabe", "ja", "nein", ("Status", "open", "on hold")),
        ("origin", "Brno", "Jihlava", ("Warehouse", "ours", "other")),
        ("Item", "Cement", "Osobní odběr", ("collected",)),
    ],
)
def test_a_further_column_may_keep_an_order_from_going(header, stays, goes, answers):
    read = rows(f"Order|Status|Weight kg|{header}", f"A1|open|1|{stays}", f"A2|open|1|{goes}")
    assert [order.id for order in orders(read, *answers)] == ["A1"]


def test_a_status_on_the_head_goes_before_that_of_a_line():
    header = "Name|Financial Status|Lineitem name|Lineitem fulfillment status|Weight kg|Shipping Address"
    lines = (
        "#1|refunded|Tea|pending|1|Polní 1",
        "#1||Rice|pending|2|",
        "#2|paid|Tea|delivered|3|Nová 2",
        "#2||Rice|pending|4|",
    )
    assert [(order.id, order.load.kg) for order in orders(rows(header, *lines))] == [("#2", 4)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Sonder", ("ano", "ne")),
        ("Ankunft", ("8:00", "9:30")),
        ("Extra", ("40 kg", "2 kg")),
        ("Régime", ("livraison", "collection")),
        ("Okruh", ("alfa", "beta") * 3),
    ],
)
def test_an_unused_column_that_could_change_the_plan(header, cells):
    read = rows(f"Order|Weight kg|{header}", *(f"A{n}|1|{cell}" for n, cell in enumerate(cells)))
    assert asked(read()) == ["doubt.column"]
    assert len(orders(read, "unused")) == len(cells)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Accepts Marketing", ("yes", "no")),
        ("Created at", ("8:00", "9:30")),
        ("Rep", "xy"),
        ("origin", ("Brno",) * 2),
    ],
)
def test_an_unused_column_of_the_offices_is_no_question(header, cells):
    assert len(orders(rows(f"Order|Weight kg|{header}", *(f"A{n}|1|{c}" for n, c in enumerate(cells))))) == 2


def test_flags_for_chilled_and_dangerous_goods():
    first, second = orders(rows("Order|Refrigerated|ADR", "A1|yes|no", "A2|no|yes"))
    assert (first.needs, first.delivery) == ({"Refrigerated"}, Delivery.ANY)
    assert (second.needs, second.delivery) == (set(), Delivery.OWN)


def test_priorities_of_the_firms_own():
    found = orders(rows("Order|Priority", "A1|High", "A2|Low", "A3|VIP"), "high")
    assert [order.priority for order in found] == ["high", "normal", "high"]


@pytest.mark.parametrize(
    "mark",
    [
        lambda book: setattr(book["Orders"].row_dimensions[3], "hidden", True),
        lambda book: [setattr(cell, "font", Font(strike=True)) for cell in book["Orders"][3]],
    ],
)
def test_a_hidden_or_struck_row_is_asked_about_in_each_file(saved, mark):
    read = partial(survey, saved(finish=mark))
    assert quiet(answering(read, "read").day) == DAY
    skipped = answering(read, "skip")
    assert skipped.day.orders == DAY.orders[::2]
    assert read(mapping=skipped.mapping()).day is None
    assert read(mapping=skipped.mapping(every_answer=True)).day.orders == DAY.orders[::2]


def test_a_row_that_stands_twice():
    read = rows("Order|Weight kg", "A1|700", "A2|5", "A1|700")
    assert (kg(read, "skip"), kg(read, "read")) == ([700, 5], [1400, 5])


def test_an_order_that_is_long_overdue():
    read = rows("Order|Delivery date", "A1|15.2.2027", "A2|14.2.2027")
    skipped, kept = (
        answering(read, answer, choices=Choices(date=MONDAY)).day for answer in ("skip", "deliver")
    )
    assert ([o.id for o in skipped.orders], [row.order_id for row in skipped.left_out]) == (["A1"], ["A2"])
    assert len(kept.orders) == 2


@pytest.mark.parametrize(
    ("header", "cells", "answer", "windows"),
    [
        ("Window", "1-3", "afternoon", [(780, 900)]),
        ("From|Until", "2|4", "night", [(120, 240)]),
        ("Window", "01:00-03:00", None, [(60, 180)]),
        ("From|Until", "0:00|0:00", None, []),
        ("From|Until", "14:00|9:00", "exchanged", [(540, 840)]),
        ("From|Until", "14:00|9:00", "overnight", [(840, 1980)]),
        ("Delivery date", "2027-03-01 14:00", "around", [(810, 870)]),
        ("Delivery date", "2027-03-01 14:00", "by", [(-math.inf, 840)]),
        ("Delivery date", "2027-03-01 14:00", "any time", []),
        ("Notes", "rampa vzadu, 7-11 h", None, [(420, 660)]),
        ("Notes", "Anlieferung nur bis 12 Uhr", None, [(-math.inf, 720)]),
        ("Notes", "open 8-12, 13-16", None, [(480, 720), (780, 960)]),
        ("Notes", "call before 10:00", "no window", []),
        ("Notes", "zavřeno 12-13 h", "8-12, 13-16", [(480, 720), (780, 960)]),
        ("Notes", "back door until 11:30", "-11:30", [(-math.inf, 690)]),
        ("Notes", "2-3 pallets, gate 12, tel. 601-111-222, from 4 March", None, []),
    ],
)
def test_doubtful_hours(header, cells, answer, windows):
    (order,) = orders(rows(f"Order|{header}", f"A1|{cells}"), *filter(None, [answer]))
    assert list(order.windows) == [Window(*window) for window in windows]


def test_short_postcodes_and_unknown_countries():
    read = rows("Order|Postcode", "A1|1067", "A2|53002")
    assert [orders(read, answer)[0].postcode for answer in ("add zero", "foreign")] == ["01067", "1067"]
    assert orders(rows("Order|Country", "A1|Böhmen"), "CZ")[0].country == "CZ"


def test_a_date_that_may_have_its_month_first():
    read = rows("Order|Delivery date", "A1|3/4/2027")
    assert orders(read, "Delivery date, month first")[0].not_before == dt.date(2027, 3, 4)


def test_a_fleet_that_leaves_something_unsaid(fleet):
    read = fleet("Vehicle|Capacity kg|Cost per km", "Van||5", "Lorry|7500|")
    day = answering(read, "none", "24").day
    assert [(v.capacity, v.cost_per_km, v.rate_assumed) for v in day.vehicles] == [
        (NO_LIMIT, 5, False),
        (NO_LIMIT._replace(kg=7500), 24, False),
    ]
    assert [vehicle.name for vehicle in answering(read, "stays in").day.vehicles] == ["Lorry"]
    assert fleet("Vehicle|Capacity kg|Capacity pallets", "Van|900|none", load="Pallets")().day


def test_a_stored_fleet_is_asked_about_too_unless_it_said_none(fleet):
    van = replace(VAN, capacity=NO_LIMIT._replace(kg=900))
    assert (
        answering(rows("Order|Pallets", "A1|2", base=Base(vehicles=(van,))), "6")
        .day.vehicles[0]
        .capacity.pallets
        == 6
    )
    stored = fleet("Vehicle|Capacity kg|Capacity pallets", "Van|900|none")().day.vehicles
    assert rows("Order|Pallets", "A1|2", base=Base(vehicles=stored))().day


@pytest.mark.parametrize(
    ("header", "cells", "answers", "going"),
    [
        ("status", ("Active", "In Maintenance"), (), ["T1"]),
        ("status", ("Active", "On route"), ("no",), ["T1"]),
        ("is_available", ("true", "false"), (), ["T1"]),
        ("count", ("1", "2"), (), ["T1", "T2 1", "T2 2"]),
        ("MaxOrderCount", ("15", "15"), ("unused",), ["T1", "T2"]),
    ],
)
def test_which_vehicles_go_out(fleet, header, cells, answers, going):
    read = fleet(f"truck|capacity_kg|{header}", f"T1|800|{cells[0]}", f"T2|900|{cells[1]}")
    assert [vehicle.name for vehicle in answering(read, *answers).day.vehicles] == going


def test_a_fleets_units(fleet):
    read = fleet("Vehicle|Payload|Max driving min|max_distance", "Van|1.2|9|150")
    (van,) = answering(read, "Capacity kg, t", "Max driving min, h").day.vehicles
    assert (van.capacity.kg, van.max_driving_min, van.max_km) == (1200, 540, 150)


def test_a_mistyped_sheet_or_setting_is_not_passed_over(saved, sheets):
    sheets["Settings"].append(["Curency", "CZK"])
    sheets["Trafic"] = [["when", "how fast"], ["7:00", 60]]
    found = answering(partial(survey, saved()), "Traffic", "From", "Speed %", "Currency")
    assert (found.day.settings.currency, found.day.traffic) == ("CZK", ((420, 0.6),))


@pytest.mark.parametrize(
    ("name", "legs", "factor", "unit"), [("km", KM, 1000, "m"), ("min", MINUTES, 60, "s")]
)
def test_a_matrix_that_looks_like_another_unit(saved, sheets, name, legs, factor, unit):
    sheets[f"Shortest {name}"] = grid((np.array(legs) * factor).tolist())
    assert quiet(answering(partial(survey, saved()), f"Shortest {name}, {unit}").day) == DAY


def test_a_leg_of_no_km(saved, sheets):
    sheets["Shortest km"][1][4] = sheets["Shortest km"][4][1] = 0
    read = partial(survey, saved())
    either = (answering(read, answer).day.matrices["Shortest km"] for answer in ("no road", "same place"))
    assert [matrix.leg("Depot", "Beta") for matrix in either] == [None, 0]


def test_two_customers_in_one_house_are_no_question(saved, sheets):
    legs = [[0, 20, 20, 30], [20, 0, 0, 14], [20, 0, 0, 14], [30, 14, 14, 0]]
    sheets |= {"Shortest km": grid(legs), "Shortest min": grid(legs)}
    assert read_day(saved()).matrices["Shortest km"].leg("7", "Alfa") == 0


def test_the_place_called_depot_is_the_depot(saved, sheets):
    del sheets["Settings"]
    sheets |= {name: grid(KM, ("7", "Depot", "Alfa", "Beta")) for name in ("Shortest km", "Shortest min")}
    assert read_day(saved()).settings.depot == "Depot"


@pytest.mark.parametrize(
    ("first", "second", "is_asked"),
    [
        ("Post", "Post.", True),
        ("Česká pošta", "Ceska posta", True),
        ("Freight", "Frieght", True),
        ("DHL", "DSL", False),
        ("Post A", "Post B", False),
        ("Post 24h", "Post 48h", False),
    ],
)
def test_a_carrier_that_may_be_mistyped(saved, sheets, first, second, is_asked):
    sheets["Tariff"][1][0], sheets["Tariff"][2][0] = first, second
    carriers = answering(partial(survey, saved()), *["same carrier"] * is_asked).day.tariff.carriers
    assert [carrier.name for carrier in carriers] == ([first] if is_asked else [first, second])


def test_a_price_of_nothing_and_a_small_fuel_surcharge(saved, sheets):
    sheets["Tariff"][1][2] = 0
    sheets["Carriers"] = [["Carrier", "Fuel %"], ["Post", 0.12]]
    (post,) = answering(partial(survey, saved()), "no price", "share").day.tariff.carriers
    assert ([rate.price for rate in post.rates], post.fuel_percent) == ([39, 52.5], 12)


def test_pounds_are_asked_about_where_the_coordinates_are_american():
    header = "Order|Latitude|Longitude|Weight"
    assert kg(rows(header, "A1|33.01|-97.20|100"), "Weight kg, lb") == [45.359237]
    assert kg(rows(header, "A1|50.01|15.20|100")) == [100]


def test_a_program_s_prefix_does_not_hide_an_address():
    read = partial(survey, pasted="Name\tCT_Street\tCT_Town\nAlfa\tPolní 1\tChrudim", base=BASE)
    assert orders(read)[0].address == "Polní 1, Chrudim"


def test_columns_with_an_unknown_word_are_not_dropped_where_they_matter():
    header = "zetaOrderCode|zetaPriceToPay|Item|Item amount|Unit weight kg|estimated_stay_min"
    read = rows(header, "1|900|Bed|2|30|15", "1|900|Slats|1|5|15")
    answers = ("Order", "Cash on delivery", "Quantity", "Service min", "Cash on delivery, per order")
    (order,) = orders(read, *answers)
    assert (order.cash_on_delivery, order.load.kg, order.service_min) == (900, 65, 15)


def test_addresses_with_no_header_are_put_together_by_the_offered_answers():
    read = partial(survey, pasted="1\tChrudim\tPolní\t28\n2\tKolín\tLipová\t3\n3\tKolín\tÚzká\t7", base=BASE)
    assert orders(read, "Town", "Street", "House number")[0].address == "Polní 28, Chrudim"


def test_a_fleet_column_that_says_which_vehicles_stay_in(fleet):
    read = fleet("Vehicle|Capacity kg|Remark 7", "Van|1200|active", "Lorry|7500|in repair")
    assert [vehicle.name for vehicle in answering(read, "In service").day.vehicles] == ["Van"]


def test_a_column_of_weekdays_is_offered_as_the_days():
    read = rows("Order|Zzz", *(f"A{n}|{day}" for n, day in enumerate(["Mon", "Wed"] * 3)))
    assert [order.days for order in orders(read, "Days")][:2] == [{0}, {2}]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Temp", ("2-8°C", "ambient", "ambient")),
        ("UN No", ("1263", "", "")),
        ("Blokace", ("", "kredit", "")),
        ("Typ dokladu", ("Faktura", "Dobropis", "Faktura")),
        ("Část dne", ("ráno", "odpoledne", "ráno")),
        ("EP", (2, 1, 3)),
    ],
)
def test_a_column_that_may_hold_a_rule_is_asked_about(header, cells):
    read = rows(f"Order|Weight kg|{header}", *(f"A{n}|5|{cell}" for n, cell in enumerate(cells)))
    assert asked(read()) == ["doubt.column"]


def test_a_note_that_may_call_an_order_off():
    read = rows("Order|Notes", "A1|STORNO - nevozit", "A2|osobní odběr možný", "A3|ring twice")
    day = answering(read, "cancelled", "open").day
    assert [order.id for order in day.orders] == ["A2", "A3"]
    assert [(row.order_id, row.why) for row in day.left_out] == [("A1", "cancelled")]


def test_an_export_s_weight_of_0_is_no_load():
    assert kg(rows("Order no|Gross weight", "A1|120", "A2|0"), "35") == [120, 35]


def test_a_unit_beside_a_weight_or_a_quantity():
    assert kg(rows("Order|Gewicht|Einheit", "A1|1.2|t", "A2|300|kg")) == [1200, 300]
    loads = [order.load for order in orders(rows("Order|Qty|UoM", "A1|2|PAL", "A2|300|KG"))]
    assert loads == [Load(pallets=2), Load(300)]


def test_the_currency_of_the_cash_in_a_column_of_its_own():
    (order,) = orders(rows("Order|COD|COD currency", "A1|100|EUR"), "25")
    assert (order.cash_on_delivery, order.cash_currency) == (100, "EUR")


def test_an_order_sent_by_carrier_keeps_that_and_its_collection_is_named():
    day = answering(rows("Order|Weight kg|Collect kg|Delivery", "A1|5|20|carrier")).day
    assert day.orders[0].delivery is Delivery.CARRIER
    assert "order.carrier_collects" in [warning.kind for warning in day.warnings]
