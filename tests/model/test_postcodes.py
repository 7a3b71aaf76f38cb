import math
from dataclasses import replace

import pytest

from dispatch_app.model import Carrier, Enquiry, Rate, Tariff, postcodes


@pytest.mark.parametrize(
    ("text", "country", "expected"),
    [
        ("D-1067", "", ("01067", "DE")),
        ("1067", "DE", ("01067", "DE")),
        ("1010", "AT", ("1010", "AT")),
        ("1100", "CZ", ("1100", "CZ")),
        ("cz 110 00", "", ("110 00", "CZ")),
        ("SK04001", "", ("04001", "SK")),
        ("SK9 1AA", "", ("SK9 1AA", "")),
        ("DE12", "", ("DE12", "")),
        ("00-950", "PL", ("00-950", "PL")),
    ],
)
def test_a_postcode_is_read_by_its_countrys_form(text, country, expected):
    assert postcodes.read(text, country) == expected


@pytest.mark.parametrize(
    ("address", "code"),
    [
        ("Lane 1, 110 00 Praha", "110 00"),
        ("Dlouhá 730/35 11000 Praha 1", "11000"),
        ("53002 Pardubice, Nádražní 1204", "53002"),
        ("Hauptstraße 5, D-01067 Dresden", "01067"),
        ("Ring 12, 1010 Wien", "1010"),
        ("Dam 1, 1012 JS Amsterdam", "1012 JS"),
        ("ul. Długa 5, 00-950 Warszawa", "00-950"),
        ("4 High St, Perth ph1 5ab", "PH1 5AB"),
        ("12345 Main St, Springfield, IL 62704", "62704"),
        ("12345 Main Street, Springfield", None),
        ("1600 Broadway, New York", None),
        ("Nádražní 1204 Pardubice", None),
        ("Nádražní 1204, Pardubice", None),
        ("Mill Lane 12-140, Leeds", None),
    ],
)
def test_a_postcode_is_found_in_an_address_and_a_house_number_is_not(address, code):
    found = postcodes.find(address)
    assert (found and found.code) == code


@pytest.mark.parametrize(
    ("area", "inside", "outside"),
    [
        ("PH1", "PH1 5AB|ph15ab|PH1", "PH15 2XY|PH15|P1 5AB"),
        ("PH15", "PH15 2XY|PH152XY", "PH1 5AB|PH15AB"),
        ("PH1 5", "PH1 5AB", "PH15 2XY|PH1 4AB"),
        ("B", "B1 1AA", "BA1 1AA"),
        ("EC1", "EC1A 1BB", "EC2A 1BB"),
        ("PH19-26", "PH19 1AA|PH26 3AA", "PH2 0AA|PH27 1AA"),
        ("PH4 - PH12", "PH9 0AA", "PH41 4AA"),
        ("50-53", "500 02|53999", "54001|49999"),
        ("100 00 až 199 99", "110 00|CZ-19999", "20000"),
        ("1000-09999", "01067|1067", "10115"),
        ("50-5", "50-512", "51-000"),
        ("00-001 - 04-999", "02-100", "05-000"),
        ("DE-01", "01067|1067|D-01067", "SK-01001|10115"),
        ("DE-01 - DE-04", "03046", "05000"),
        ("53x xx", "530 02", "540 02"),
        ("7*", "70200", "60200"),
    ],
)
def test_an_area_holds_its_postcodes_and_no_others(area, inside, outside):
    held = [
        code
        for code in f"{inside}|{outside}".split("|")
        if postcodes.closeness(area, postcodes.read(code)) is not None
    ]
    assert postcodes.is_area(area)
    assert held == inside.split("|")


def test_the_smallest_area_decides():
    zones = {"1": "a", "10-14": "b", "11": "c", "11000-11099": "d", "PH": "e", "PH1-9": "f", "PH2": "g"}
    carrier = Carrier(name="P", rates=(), postcode_zones=zones)
    codes = ("19000", "12000", "11500", "11050", "PH15 1AA", "PH1 1AA", "PH2 1AA")
    assert "".join(carrier.postcode_zone(Enquiry(1, postcode=code)) for code in codes) == "abcdefg"


def test_orders_that_the_zones_miss_are_named():
    rates = (Rate(30, "home", 5), Rate(30, "abroad", 20))
    tariff = Tariff((Carrier(name="P", rates=rates, postcode_zones={"CZ-1": "home", "DE-1": "abroad"}),))
    places = [("", ""), ("11000", ""), ("11000", "DE"), ("60200", "CZ")]
    troubles = [tariff.carriers[0].zone_trouble(Enquiry(5, postcode=p, country=c)) for p, c in places]
    assert troubles == ["price.no_postcode", "price.no_country", None, "price.in_no_zone"]
    assert tariff.offer(Enquiry(5, 10, postcode="11000", country="DE")).price == 20
    assert tariff.offer(Enquiry(5, 10, postcode="11000")) is None


def test_the_cash_on_delivery_fee_counts_in_the_choice_of_carrier():
    cheap = Carrier(name="Cheap", rates=(Rate(30, math.inf, 10),), fuel_percent=10, cash_on_delivery_fee=5)
    tariff = Tariff((cheap, replace(cheap, name="Dear", fuel_percent=30, cash_on_delivery_fee=1)))
    assert tariff.offer(Enquiry(5, None)).carrier == "Cheap"
    assert tariff.offer(Enquiry(5, None, cash_on_delivery=900)).carrier == "Dear"
    offer = tariff.named("cheap")[0].offer(Enquiry(5, None, cash_on_delivery=900))
    parts = [(part.label.kind, part.amount) for part in offer.parts]
    assert parts == [("price.tariff", 10), ("price.fuel", 1), ("price.cash_on_delivery", 5)]
    assert not tariff.named("Another")
