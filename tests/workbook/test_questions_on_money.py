"""What is asked about cash, currencies and prices, and where each answer leads."""

from dataclasses import replace
from functools import partial

import pytest

from dispatch_app.workbook import survey
from tests.workbook.books import answering
from tests.workbook.pasted import BASE, orders, rows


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


def test_the_currency_of_the_cash_in_a_column_of_its_own():
    (order,) = orders(rows("Order|COD|COD currency", "A1|100|EUR"), "25")
    assert (order.cash_on_delivery, order.cash_currency) == (100, "EUR")
