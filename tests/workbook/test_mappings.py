"""A confirmed mapping reads the next file of its layout in the same way, whatever that file holds."""

import datetime as dt
import json
from dataclasses import replace
from functools import partial
from random import Random

import pytest

from dispatch_app.model import InputError
from dispatch_app.workbook import Choices, load_mapping, read_day, save_mapping, survey
from dispatch_app.workbook.mapping import from_json, to_json
from tests.workbook.books import DAY, KM, MINUTES, answering, asked, grid, quiet
from tests.workbook.pasted import BASE, rows


def confirmed(read, *answers):
    """The mapping as it comes back from a file or the store."""
    return from_json(to_json(answering(read, *answers).mapping()))


def test_a_house_number_stays_one():
    header = "Name|Street|Number|Town|Weight kg"
    paste = partial(survey, base=BASE)
    mapping = confirmed(partial(paste, pasted=f"{header}\nNovák|Polní|12|Seč|5\nKos|Nová|3|Seč|5"))
    second = paste(pasted=f"{header}\nNovák|Polní|ev. 7|Seč|5\nKos|Nová|ev. 7|Seč|5", mapping=mapping).day
    assert ([order.address for order in second.orders], second.warnings) == (
        ["Polní ev. 7, Seč", "Nová ev. 7, Seč"],
        (),
    )


def test_an_orders_cash_stays_the_orders():
    header = "Order|Item|Weight kg|Cash on delivery"
    first = rows(header, "A1|Tea|1|500", "A1|Rice|2|500", "A2|Tea|3|300", "A2|Rice|4|300")
    second = rows(header, "A1|Tea|1|500", "A1|Rice|2|500", "A2|Tea|3|300", "A2|Rice|4|310")
    read = partial(second, mapping=confirmed(first, "Cash on delivery, per order"))
    assert [(problem.cause.kind, problem.cell) for problem in read().problems] == [
        ("doubt.amounts_differ", "D5")
    ]
    assert [order.cash_on_delivery for order in answering(read, "310").day.orders] == [500, 310]


def test_an_orders_weight_stays_the_orders():
    header = "Order|Item|Order weight"
    mapping = confirmed(rows(header, "A1|Tea|400", "A1|Rice|400", "A2|Tea|90", "A2|Rice|90"))
    second = rows(header, "A1|Tea|400", "A1|Rice|400", "A2|Tea|90", "A2|Rice|")(mapping=mapping)
    assert [order.load.kg for order in second.day.orders] == [400, 90]


FIRST = ("Partner|Súly|Stav|Colour|Blok", "K1|12,5|nová|red|", "K2|7|storno|blue|")


@pytest.fixture
def mapping():
    read = rows(*FIRST)
    choices = Choices(headers={"Partner": "Customer", "Súly": "Weight kg"})
    return from_json(to_json(answering(read, choices=choices).mapping()))


@pytest.mark.parametrize(
    "lines",
    [
        ("Partner|Súly|Stav|Colour|Blok", "K3|1,250|NOVÁ|green|"),
        ("COLOUR|Blok|Stav|súly|Partner", "green||nová|1,250|K3"),
        ("Partner|Súly|Stav|Blok", "K3|1,250|open|gate 4"),
    ],
)
def test_the_same_layout_needs_no_question_and_gets_no_notice(mapping, lines):
    found = rows(*lines)(mapping=mapping)
    assert ([(o.customer, o.load.kg) for o in found.day.orders], found.warnings) == ([("K3", 1.25)], ())
    assert not found.tables[0].is_new


@pytest.mark.parametrize(
    ("lines", "kind", "answers"),
    [
        (("Partner|Súly|Stav|Colour|Blok|Rep", "K3|1|nová|red||Jan"), "doubt.new_column", ["unused"]),
        (("Partner|Súly|Stav|Colour|Blok", "K3|1|zabaleno|red|"), "doubt.value", ["open"]),
        (("Partner|Súly|Stav|Colour|Blok", "K3|1|nová|red|ano"), "doubt.column", ["unused"]),
        (
            ("Partner|Súly|Stav|Colour|Blok", "K3|1.0|nová|red|"),
            "sheet.bad_value",
            ["Weight kg, decimal point"],
        ),
    ],
)
def test_something_new_is_one_question_and_is_then_kept(mapping, lines, kind, answers):
    read = partial(rows(*lines), mapping=mapping)
    assert asked(read()) == [kind]
    assert [order.load.kg for order in rows(*lines)(mapping=confirmed(read, *answers)).day.orders] == [1]


def test_a_used_column_that_goes_missing_is_not_passed_over(mapping):
    assert asked(rows("Partner|Súly|Colour|Blok", "K3|1|red|")(mapping=mapping)) == ["doubt.lost_column"]
    renamed = partial(rows("Partner|Gewicht|Stav|Colour|Blok", "K3|4|nová|red|"), mapping=mapping)
    assert answering(renamed, "Weight kg").day.orders[0].load.kg == 4


def test_a_date_that_contradicts_the_mapping_is_a_problem():
    mapping = confirmed(rows("Order|Delivery date|Rep", "A1|14/3/2027|x"))
    assert rows("Order|Delivery date|Rep", "A1|4/3/2027|x")(mapping=mapping).day.date == dt.date(2027, 3, 4)
    (problem,) = rows("Order|Delivery date|Rep", "A1|3/14/2027|x")(mapping=mapping).problems
    assert (problem.cell, problem.question) == ("B2", None)


def test_a_constant_fills_empty_cells_and_absent_columns():
    choices = Choices(values={"Service min": {"": "15"}, "Weight kg": {"": "20"}})
    mapping = answering(rows("Order|Weight kg|Rep", "A1|5|x"), choices=choices).mapping()
    found = rows("Order|Weight kg|Rep", "A1|5|x", "A2||y")(mapping=mapping).day.orders
    assert [(order.load.kg, order.service_min) for order in found] == [(5, 15), (20, 15)]


def test_the_code_page_is_kept_but_gives_way_to_utf_8(tmp_path):
    path = tmp_path / "export.csv"
    path.write_text("Name;Street;Rep\nŽluťoučký kůň;Příkrá 1;x\n", encoding="cp1250")
    mapping = survey(path, base=BASE, choices=Choices(encoding="cp1250")).mapping()
    for encoding in ("cp1250", "utf-8"):
        path.write_text("Name;Street;Rep\nVůz;Mill Lane 1;x\n", encoding=encoding)
        assert read_day(path, base=BASE, mapping=mapping).orders[0].name == "Vůz"


def test_fleets_matrices_and_unused_sheets_are_kept_too(saved, sheets, tmp_path):
    sheets["Vehicles"] = [["Wagen", "Trägt", "Cost per km"], ["Van 1", 1.5, 9]]
    sheets["Roads"] = grid([[km * 1000 for km in row] for row in KM])
    sheets["Old orders"] = sheets["Today"] = sheets.pop("Orders")
    del sheets["Shortest km"]
    choices = Choices(
        sheets={"Old orders": None},
        headers={"Wagen": "Vehicle", "Trägt": "Capacity kg, t", "Roads": "Shortest km, m"},
    )
    save_mapping(answering(partial(survey, saved()), choices=choices).mapping(), tmp_path / "m.json")
    sheets["Shortest min"] = grid(MINUTES)
    assert read_day(saved(), mapping=load_mapping(tmp_path / "m.json")) == DAY


def test_with_a_mapping_no_other_layout_is_guessed_but_ours(mapping, saved, sheets):
    assert quiet(read_day(saved(), mapping=mapping)) == DAY
    sheets["Orders"][0][4] = "Gross weight"
    with pytest.raises(InputError, match="Orders: The mapping has no table with these headers"):
        read_day(saved(), mapping=mapping)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"field": "Wieght"}, "Súly, field: Wieght"),
        ({"unit": "stone"}, "Súly, unit: stone"),
        ({"per": "box"}, "Súly, per: box"),
        ({"values": {"a": 1}}, "Súly, values"),
        ({"colour": "red"}, "Súly, colour"),
    ],
)
def test_a_mistake_in_an_edited_mapping_is_named(mapping, change, named):
    content = json.loads(to_json(mapping))
    content["tables"][0]["columns"]["Súly"] |= change
    with pytest.raises(InputError, match=named):
        from_json(json.dumps(content))


HEADER = ("Doklad", "Firma", "Ulice", "Číslo", "PSČ", "Položka", "Množství", "Hmotnost", "Dobírka",
          "Termín dodání", "Od", "Do", "Stav", "Poznámka")  # fmt: skip
ODD = (
    *(
        "",
        "0",
        "1",
        "12",
        "1,250",
        "1.250",
        "1 250,5",
        "12.5",
        "0,3",
        "8.30",
        "2500",
        "1067",
        "ev. 7",
        "x",
        "ano",
    ),
    *(
        "3/4/2027",
        "3/14/2027",
        "14/3/2027",
        "2027-03-01 14:00",
        "1-3",
        "7-11 h",
        "Celkem",
        "storno",
        "pickup",
    ),
    *("100 €", "40 g", "Cement 25 kg", "Depot", "#N/A"),
)


def export(random):
    """Rows of lines. Each order has a customer of its own, so that no row is another's business."""
    lines = []
    for number in range(random.randint(3, 6)):
        head = [f"A{number}", f"Firm {number}", "Polní", str(number + 1), random.choice(["537 01", "01067"])]
        tail = [
            random.choice(["", "1 200,50"]),
            random.choice(["1/3/2027", "13/3/2027"]),
            "8",
            "12,30",
            "nová",
        ]
        for item in random.sample(["Tea", "Rice", "Salt"], random.randint(1, 3)):
            count = random.randint(1, 9)
            lines.append([*head, item, str(count), f"{count * 1.125:.3f}".replace(".", ","), *tail, ""])
    return lines


def read(lines, **options):
    choices = replace(options.pop("choices", Choices()), date=dt.date(2027, 3, 1))
    pasted = "\n".join(map("\t".join, [HEADER, *lines]))
    return survey(pasted=pasted, base=BASE, choices=choices, **options)


def with_any_answers(random, lines, mapping):
    """As a hurried planner would, but for answers on a whole column, which are meant to change it."""
    found, choices = read(lines, mapping=mapping), Choices()
    while open_ones := [p.question for p in found.questions if not hasattr(p.question, "column")]:
        answer = random.choice(open_ones[0].answers or ["25"])
        found = read(lines, mapping=mapping, choices=(choices := open_ones[0].answered(choices, answer)))
    return found


@pytest.mark.parametrize("seed", range(25))
def test_no_change_to_one_row_alters_how_another_is_read(seed):
    random = Random(seed)
    lines = export(random)
    meanings = {"Hmotnost": "Weight kg, per line, decimal comma", "Dobírka": "Cash on delivery, per order"}
    first = read(lines, choices=Choices(headers=meanings | {"Termín dodání": "Delivery date, day first"}))
    before, days = {order.id: order for order in first.day.orders}, 0
    for _ in range(40):
        changed, row = [list(line) for line in lines], random.randrange(len(lines))
        for column in random.sample(range(len(HEADER)), random.choice([1, 1, 2, 5])):
            changed[row][column] = random.choice(ODD)
        found = with_any_answers(random, changed, first.mapping())
        others = {order_id: order for order_id, order in before.items() if order_id != lines[row][0]}
        if found.day:
            days += 1
            assert {order.id: order for order in found.day.orders if order.id in others} == others
        else:
            assert {lines[problem.row - 2][0] for problem in found.problems} == {lines[row][0]}
    assert days >= 8
