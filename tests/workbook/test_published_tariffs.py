"""Price lists as shops and carriers keep them: by the kg, by country, by service, with surcharges."""

import pytest

from dispatch_app.model import Enquiry
from dispatch_app.wording import kind_of
from dispatch_app.workbook import Base, Choices, survey, write_day
from tests.workbook.books import DAY, answering, asked, xlsx

BASE = Base(vehicles=DAY.vehicles)
ORDERS = "Order\tCustomer\tAddress\tWeight kg\nA1\tK1\tMill Lane 1, Chrudim\t40"


@pytest.fixture
def surveyed(tmp_path):
    def read(pasted=ORDERS, choices=None, **texts):
        for name, lines in texts.items():
            (tmp_path / f"{name}.csv").write_text(lines.replace("|", "\n"), encoding="utf-8")
        return survey(*tmp_path.glob("*.csv"), pasted=pasted, base=BASE, choices=choices or Choices())

    return read


def price(found, kg, postcode="11000", country="CZ"):
    assert not found.problems
    offer = found.day.tariff.offer(Enquiry(kg, 10, postcode=postcode, country=country))
    return offer and round(offer.price, 2)


def kinds(found):
    return [(kind_of(problem.cause), problem.cell) for problem in found.problems]


@pytest.mark.parametrize(
    ("lines", "for_50_kg"),
    [
        ("carrier,price_per_kg|Post,2", 100),
        ("PSČ;Kč/100 kg|1;300|5;400", 150),
        ("country,per_kg,min_charge|CZ,0.5,40|SK,0.7,40", 40),
        ("Land;Preis pro t|CZ;80", 4),
        ("zip,ratePerLb|11,1", 110.23),
        ("carrier,base_fee,rate_per_kg|Post,10,2", 110),
        ("Carrier,Weight to,Price,Basis|Post,100,30,per 100 kg", 15),
        ("zip,base_rate,rate_per_kg|1,10,2|6,10,3", 110),
        ("Weight to,Price,Basis|30,30,flat|500,20,per 100 kg", 10),
        ("market,weight_lower,weight_upper,price|CZ,0,60,5|SK,0,60,7", 5),
    ],
)
def test_prices_by_weight_need_no_bands_and_write_back(surveyed, tmp_path, lines, for_50_kg):
    found = surveyed(freight=lines)
    assert price(found, 50) == for_50_kg
    write_day(found.day, tmp_path / "again.xlsx")
    assert survey(tmp_path / "again.xlsx").day.tariff == found.day.tariff


@pytest.mark.parametrize(
    "lines",
    [
        "Country,Weight (and above),Shipping Price|CZE,0,5|DEU,0,9|AUT,0,9|Rest of world,0,20",
        "Länder;bis kg;Preis|Tschechien;30;5|DE AT;30;9|*;30;20",
        "Destination,Max weight,Postage|Czechia,30,5|Germany,30,9|Austria,30,9",
        "kg,CZ,DE,AT|30,5,9,9",
        "id,name,country,weight_from,weight_to,price|1,Home,CZ,0,30,5|2,Abroad,DE/AT,0,30,9",
        "origin_country,to_country,max_weight,weight_unit,price|CZ,CZ,30000,g,5|CZ,DE,30000,g,9|CZ,AT,30000,g,9",
    ],
)
def test_countries_are_zones_however_they_are_named(surveyed, lines):
    found = surveyed(freight=lines)
    assert [price(found, 20, "11000", country) for country in ("CZ", "DE", "AT")] == [5, 9, 9]


def test_zones_called_by_letters_are_no_countries(surveyed):
    assert kinds(surveyed(rates="Zone,Up to kg,Price|A,30,5|B,30,9"))[0] == ("tariff.no_postcodes", "C2")


def test_regions_are_zones_that_one_list_of_postcodes_gives_to_all_carriers(surveyed):
    found = surveyed(
        freight="carrier,destination_region,cost_per_kg|Post,East,2|Post,West,1|Haulo,East,1.5",
        zones="Postcode,Zone|1,West|6,East",
    )
    assert [price(found, 10, postcode) for postcode in ("11000", "60200")] == [10, 15]


def test_the_postcode_of_origin_is_no_zone(surveyed):
    found = surveyed(freight="origin_zip,dest_zip,max_kg,price|53002,11000,30,5|53002,60200,30,9")
    assert [price(found, 10, postcode) for postcode in ("11000", "60200", "53002")] == [5, 9, None]


def test_the_cheapest_service_that_holds_makes_the_offer(surveyed):
    found = surveyed(
        freight="Carrier,Service,Up to kg,Price|Post,slow,5,1|Post,fast,5,2|Haulo,S,2,3|Haulo,M,5,4"
    )
    post, haulo = found.day.tariff.carriers
    offers = post.offer(Enquiry(4)), haulo.offer(Enquiry(2)), haulo.offer(Enquiry(4))
    assert [(offer.service, offer.price) for offer in offers] == [("slow", 1), ("S", 3), ("M", 4)]


def test_a_title_tells_a_price_list_from_a_list_of_parcels(surveyed):
    assert price(surveyed(shipping_rates="Postcode,Weight,Price|11000,5,100|11000,10,150"), 7) == 150


def test_surcharge_columns_count_whether_or_not_the_rows_agree(surveyed):
    header = "Carrier,Up to kg,Price,Fuel surcharge %,Handling fee"
    found = surveyed(freight=f"{header}|Post,5,100,10,0|Post,9,200,10,0|Haulo,5,500,8,0|Haulo,9,600,9,3")
    offers = (carrier.offer(Enquiry(kg)) for carrier in found.day.tariff.carriers for kg in (5, 7))
    assert [offer.price for offer in offers] == pytest.approx([110, 220, 540, 657])


@pytest.mark.parametrize(("answer", "for_7_kg"), [("whole weight", 27), ("within the band", 22)])
def test_a_rate_beside_bands_is_a_question(surveyed, answer, for_7_kg):
    assert asked(surveyed(rates="min_kg,max_kg,price,price_per_kg|0,5,10,1|5,9,20,1")) == ["doubt.rate_above"]
    assert price(answering(surveyed, answer), 7) == for_7_kg


@pytest.mark.parametrize(
    ("lines", "kind", "cell"),
    [
        ("warehouse,zip,cost_per_kg|North,1,2|South,6,3", "tariff.several", "A1"),
        ("country,max_kg,price,currency|CZ,5,100,CZK|DE,5,9,EUR", "tariff.several", "D1"),
        ("Country,Region/State,Weight from,Price|US,AK,0,20|US,HI,0,25", "tariff.by_region", "B2"),
        ("max_kg,price,price_per_km|5,10,1|9,20,1", "doubt.column", "C1"),
    ],
)
def test_prices_that_would_come_out_wrong_are_refused(surveyed, lines, kind, cell):
    assert kinds(surveyed(rates=lines)) == [(kind, cell)]


@pytest.mark.parametrize(("unit", "prices"), [("g", [9, None]), ("kg", [5, 5])])
def test_weights_that_may_be_grams_are_a_question(surveyed, unit, prices):
    assert asked(surveyed(rates="weight_min,weight_max,price|0,250,5|251,500,9")) == ["doubt.unit"]
    assert [price(answering(surveyed, unit), kg) for kg in (0.3, 3)] == prices


def test_a_second_part_of_the_price_can_be_passed_over(surveyed):
    choices = Choices(headers={"base_rate": None})
    assert price(surveyed(choices=choices, rates="zip,base_rate,rate_per_kg|1,10,2|6,10,3"), 5) == 10


@pytest.mark.parametrize(
    "lines",
    [
        "Country,Zip/Postal Code,Order Subtotal (and above),Shipping Price|CZ,*,0,5|CZ,*,50,0",
        "origin_node,destination_region,cost|North,East,4|North,West,6",
    ],
)
def test_a_price_list_without_weights_is_not_taken_for_orders(surveyed, lines):
    alone = surveyed(pasted="", export=lines)
    assert [table.kind for table in alone.tables] == ["Tariff"]
    assert ("tariff.no_bands", "") in kinds(alone)
    assert asked(surveyed()) == ["doubt.sheet"]
    assert not answering(surveyed, "unused").day.tariff


def test_goods_priced_by_the_kg_are_no_tariff(surveyed):
    found = surveyed(stock="Cheese,Price per kg|Edam,200|Brie,400")
    assert ([table.kind for table in found.tables], asked(found)) == (["Orders"], ["doubt.sheet"])


def test_each_band_may_have_its_own_unit(surveyed):
    found = surveyed(rates="weight_type,weight,Zone 1|oz,8,4|lb,2,7", zones="Postcode,Zone|1,1")
    assert [price(found, kg) for kg in (0.2, 0.9, 1)] == [4, 7, None]


@pytest.mark.parametrize(("last", "is_doubted"), [("60217", True), ("59999", False)])
def test_postcodes_that_may_be_a_journeys_ends_are_a_question(surveyed, last, is_doubted):
    found = surveyed(rates=f"start_zip,end_zip,max_kg,cost|53002,{last},30,5")
    assert asked(found) == ["doubt.postcode_ranges"] * is_doubted


def test_a_files_name_speaks_for_its_untitled_sheet(tmp_path):
    path = xlsx(tmp_path / "Courier rates.xlsx", {"Sheet1": [["Company", "Rates"], ["near", 29]]})
    assert [table.kind for table in survey(path, base=BASE).tables] == ["Tariff"]
