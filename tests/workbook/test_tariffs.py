"""Tariffs in the layouts in which carriers publish them."""

import math
from functools import partial

import pytest

from dispatch_app.model import Consignment, Enquiry
from dispatch_app.planning.rules.offers import price_notices
from dispatch_app.wording import kind_of
from dispatch_app.workbook import read_day, survey, write_day
from tests.workbook.books import answering

ORDERS = "Order,Customer,Postcode,Latitude,Longitude,Weight kg\nA1,K1,11000,50.08,14.43,40"
VEHICLES = "Vehicle,Capacity kg,Cost per km\nVan,1000,1"


@pytest.fixture
def files(tmp_path):
    def write(**texts):
        for name, lines in {"orders": ORDERS, "vehicles": VEHICLES, **texts}.items():
            (tmp_path / f"{name}.csv").write_text(lines.replace("|", "\n"), encoding="utf-8")
        return sorted(tmp_path.glob("*.csv"))

    return write


def prices(tariff, *consignments):
    offers = (
        tariff.offer(Enquiry(kg, None, postcode=to)) if isinstance(to, str) else tariff.offer(Enquiry(kg, to))
        for kg, to in consignments
    )
    return [offer and offer.price for offer in offers]


@pytest.mark.parametrize(
    "bands",
    [
        ("0-30 kg", "30,1 - 100 kg", "100+ kg"),
        ("do 30 kg", "do 100 kg", "nad 100 kg"),
        ("bis 30", "von 31 bis 100", "über 100"),
        ("bis-30", "bis-100", "ab 101"),
        ("≤ 30", "over 30 up to 100", "> 100"),
        ("30 kg", "0,1 t", "100 kg and above"),
        ("over 0", "over 30", "over 100"),
    ],
)
@pytest.mark.parametrize("across", [False, True])
def test_bands_in_any_wording_down_or_across(files, bands, across):
    if across:
        lines = f"PLZ;{';'.join(bands)}|11;6;12;20"
    else:
        lines = "Gewicht;Preis|" + "|".join(f"{b};{p}" for b, p in zip(bands, (6, 12, 20), strict=True))
    tariff = read_day(*files(freight=lines)).tariff
    assert prices(tariff, *((kg, "11000") for kg in (1, 30, 30.5, 100, 101, 9000))) == [6, 6, 12, 12, 20, 20]


LAYOUTS = {
    "keys": {"freight": "key,bis-30,bis-50|HAULO-DE-01,20,25|HAULO-DE-53,15,18"},
    "ranges": {"freight": "Price list 2026|PSČ;30;50|01000 - 09999;20;25|50-53, 60;15;18"},
    "from and to": {"freight": "PLZ von;PLZ bis;bis 30 kg;bis 50 kg|1000;9999;20;25|50000;53999;15;18"},
    "zones down": {
        "freight": "Zone,up to 30 kg,up to 50 kg|Zone 1,20,25|Zone 2,15,18",
        "areas": "Zip from,Zip to,Zone|01,09,1|50,53,2",
    },
    "zones across": {
        "freight": "Von,Bis,Zone A,Zone B,Zone C|0,30,20,15,on request|31,50,25,18,on request",
        "zones": "Postcode,Zone|0,A|5,B",
    },
    "postcodes across": {"freight": "kg,PLZ 01-09,PLZ 5|30,20,15|50,25,18"},
    "a list": {
        "freight": "ZipCodeStart,ZipCodeEnd,WeightStart,WeightEnd,Cost,TimeCost"
        "|01000,09999,0,30,20,4|01000,09999,31,50,25,4|50000,53999,0,30,15,2|50000,53999,31,50,18,2"
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_postcode_tariffs_give_the_same_prices_and_write_back(files, tmp_path, layout):
    day = read_day(*files(**LAYOUTS[layout]))
    asked = (30, "01067"), (31, "01067"), (5, "530 02"), (50, "53002"), (51, "53002"), (5, "11000")
    assert prices(day.tariff, *asked) == [20, 25, 15, 18, None, None]
    write_day(day, tmp_path / "again.xlsx")
    assert read_day(tmp_path / "again.xlsx").tariff == day.tariff


@pytest.mark.parametrize(
    "lines",
    [
        "Weight,up to 50 km,over 50 km|0-30,6,9|over 30,12,20",
        "km,0-30 kg,over 30 kg|0-50,6,12|nad 50,9,20",
        "Km from,Km to,Weight from,Weight to,Price|0,50,0,30,6|0,50,30,,12|50.1,,0,30,9|50.1,,30,,20",
    ],
)
def test_open_last_bands_and_zones_write_back(files, tmp_path, lines):
    day = read_day(*files(freight=lines))
    assert prices(day.tariff, (30, 50), (31, 50), (30, 900), (5000, 51), (5, None)) == [6, 12, 9, 20, None]
    write_day(day, tmp_path / "again.xlsx")
    assert read_day(tmp_path / "again.xlsx").tariff == day.tariff


@pytest.mark.parametrize(
    ("note", "price"),
    [
        ("Dieselzuschlag 7,5 %. Maut 0,10 €/kg. Preise zzgl. 19 % MwSt.", 111.5),
        ("Mindestpreis 120 EUR; 1 m3 = 250 kg", 120),
        ("Platnost od 1. 1. 2020 do 31. 12. 2099, tel. 601 000 111", 100),
        ("All prices are per kg", 4000),
    ],
)
def test_a_note_that_leaves_no_doubt_is_applied(files, note, price):
    assert prices(read_day(*files(tariff=f"kg;Price|50;100|{note.replace(';', ',')}")).tariff, (40, 9)) == [
        price
    ]


@pytest.mark.parametrize(
    ("note", "answer", "price"),
    [
        ("Sicherheitsgebühr 5 EUR", "each consignment", 105),
        ("A rebate of 3% is paid yearly", "no effect", 100),
        ("Fuel 2% for each 10 cents", "fuel surcharge", 102),
        ("Waiting costs 30 EUR per hour", "no effect", 100),
    ],
)
def test_any_other_figure_of_a_note_is_a_question(files, note, answer, price):
    read = partial(survey, *files(tariff=f"kg;Price|50;100|{note}"))
    assert prices(answering(read, answer).day.tariff, (40, 9)) == [price]


def test_a_mapping_reads_next_years_figures_and_asks_about_a_new_note(files):
    lines = "PLZ;1 Palette;2 Paletten|11;50;90||Sicherheitsgebühr {} EUR"
    mapping = answering(partial(survey, *files(freight=lines.format(5))), "each consignment").mapping()
    tariff = read_day(*files(freight=lines.format(7)), mapping=mapping).tariff
    assert tariff.offer(Enquiry(40, postcode="11000", pallets=2)).price == 97
    (question,) = survey(*files(freight=lines.format(7) + ", Diesel 9 %"), mapping=mapping).questions
    assert question.cause.values["figure"] == "9 %"


def test_a_web_shops_table_has_lower_limits_and_wildcards(files, tmp_path):
    lines = "Country,Region/State,Zip/Postal Code,Weight (and above),Shipping Price"
    day = read_day(*files(tablerates=f"{lines}|*,*,*,0,30|CZ,*,*,0,5|CZ,*,*,10,8|CZ,*,1*,0,3"))
    asked = (9.9, "60200", "CZ"), (10, "60200", "CZ"), (99, "11000", "CZ"), (1, "11000", "DE")
    write_day(day, tmp_path / "again.xlsx")
    assert read_day(tmp_path / "again.xlsx").tariff == day.tariff
    assert [day.tariff.offer(Enquiry(kg, 1, postcode=to, country=c)).price for kg, to, c in asked] == [
        5,
        8,
        3,
        30,
    ]


def test_one_price_column_needs_no_distance_and_may_be_a_rate(files):
    (carrier,) = read_day(*files(tariff="Up to kg,Price per kg|100,0.5|500,0.4")).tariff.carriers
    assert {rate.zone for rate in carrier.rates} == {math.inf}
    assert carrier.offer(Enquiry(200, None)).price == pytest.approx(80)


def test_the_cash_on_delivery_fee_is_charged_only_where_money_is_collected(files):
    day = read_day(
        *files(tariff="Carrier,Up to kg,Price|Post,30,6", carriers="Carrier,Cash on delivery fee|Post,2")
    )
    assert [day.tariff.offer(Enquiry(5, 1, cash_on_delivery=cash)).price for cash in (0, 100)] == [6, 8]


def test_orders_to_which_the_zones_cannot_be_applied_are_named(files):
    orders = "Order,Customer,Postcode,Latitude,Longitude,Weight kg|A1,K1,,50,14,4|A2,K2,60200,50,15,4"
    day = read_day(*files(orders=orders, freight="PLZ,bis 30,bis 50|11,20,25"))
    found = price_notices(day, (Consignment((order,)) for order in day.orders))
    notices = [(notice.kind, notice.values["orders"]) for notice in found]
    assert notices == [("price.no_postcode", ("A1",)), ("price.in_no_zone", ("A2",))]


def test_a_long_sorted_list_of_prefixes_gets_its_zeros_back(files):
    day = read_day(*files(freight="PLZ,bis 30,bis 50|" + "|".join(f"{n},{n},99" for n in range(1, 40))))
    assert prices(day.tariff, (5, "01067"), (5, "10115")) == [1, 10]
    assert "tariff.lost_zeros" in map(kind_of, day.warnings)


def test_prices_that_fall_with_the_weight_are_a_question(files):
    read = partial(survey, *files(tariff="kg,50|10,30|20,40|70,90|300,2.5"))
    either = (answering(read, answer).day.tariff for answer in ("flat", "per 100 kg"))
    assert [prices(tariff, (50, 10)) for tariff in either] == [[90], [45]]


@pytest.mark.parametrize(
    ("lines", "kind", "cell"),
    [
        ("PLZ,bis 30,bis 50|53-50,1,2", "tariff.no_area", "A2"),
        ('PLZ,bis 30,bis 50|50,1,2|"51, 50",3,4', "tariff.area_twice", "A3"),
        ("PLZ,bis 30,bis 50|50,1,2|,3,4", "tariff.no_place", ""),
        ("PLZ,bis 30,2 pallets|50,1,2", "tariff.unknown_band", "C1"),
        ("Zone,bis 30,bis 50|North,1,2", "tariff.no_postcodes", "B2"),
        (
            "Contract,Weight to,Price|slow,5,1|fast,5,2|slow,9,3|fast,9,4",
            "tariff.twice_by_other_columns",
            "C3",
        ),
        ("Lane,Price|A,1", "tariff.no_bands", ""),
    ],
)
def test_what_cannot_be_priced_is_refused_once(files, lines, kind, cell):
    assert [(kind_of(p.cause), p.cell) for p in survey(*files(tariff=lines)).problems] == [(kind, cell)]


@pytest.mark.parametrize(
    "lines",
    [
        "Order,Postcode,Weight,Price|A1,11000,5,100",
        "Postcode,Weight,Price|11000,5,100",
        "Order_ID,Source,Destination,Available_Time,Weight|A1,Depot,C1,2026-12-21 08:00,40",
        "Customer,From,To,Time,Weight|C1,8,12,10,40",
    ],
)
def test_an_order_list_is_no_tariff_and_no_matrix(files, lines):
    found = survey(*(file for file in files(export=lines) if file.stem != "orders"))
    assert not found.matrices
    assert {table.kind for table in found.tables} == {"Orders", "Vehicles"}


def test_km_alone_get_minutes_that_stay_marked_as_estimates(files, tmp_path):
    day = read_day(*files(distances="km,Depot,K1|Depot,0,70|K1,70,0"))
    assert day.matrices["Shortest min"].leg("Depot", "K1") == 70
    write_day(day, tmp_path / "again.xlsx")
    assert day.estimated_minutes == read_day(tmp_path / "again.xlsx").estimated_minutes == {"shortest"}
