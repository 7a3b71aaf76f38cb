"""What an import dialog needs, and reading with master data."""

from dataclasses import replace

from dispatch_app.model import Delivery, Load, Objective, Order, Position, Window
from dispatch_app.wording.facts import kind_of
from dispatch_app.workbook import Base, Choices, read_day, survey
from tests.workbook.books import DAY, quiet, told

BASE = Base(
    vehicles=DAY.vehicles,
    settings=DAY.settings,
    tariff=DAY.tariff,
    customers=DAY.orders,
    matrices=DAY.matrices,
)


def test_a_column_choice_holds_for_the_next_file_of_that_layout():
    (table,) = survey(pasted="Export\n\nPartner\tBrutto (t)\tRef\n7\t0,5\tx\n", base=BASE).tables
    assert (table.kind, table.header_row, table.columns) == ("Orders", 3, {3: "Order"})
    assert table.rows == ((4, {1: "7", 2: "0,5", 3: "x"}, None),)
    choices = Choices(columns={table.layout: {1: "Customer", 2: "Weight kg", 3: None}})
    day = read_day(pasted="Partner\tBrutto (t)\tRef\nAlfa\t1,25\ty\n", base=BASE, choices=choices)
    assert (day.orders[0].customer, day.orders[0].load.kg) == ("Alfa", 1250)
    assert "not used" not in told(day)


def test_rows_without_a_header_lose_no_order():
    pasted = "Alfa\t10\nBeta\t20\n"
    found = survey(pasted=pasted, base=BASE)
    assert (found.day, found.tables[0].header_row) == (None, 0)
    choices = Choices(columns={found.tables[0].layout: {1: "Customer", 2: "Weight kg"}})
    assert [order.load.kg for order in read_day(pasted=pasted, base=BASE, choices=choices).orders] == [10, 20]


def test_correcting_a_cell_or_leaving_its_row_out(saved, sheets):
    sheets["Orders"][2][4] = "lots"
    found = survey(saved())
    assert [(p.sheet, p.cell, p.value) for p in found.problems] == [("Orders", "E3", "lots")]
    corrected = read_day(saved(), choices=Choices(cells={("Orders", 3, 5): "1 250"}))
    assert (quiet(corrected), told(corrected)) == (DAY, 'Orders, cell E3: "lots" was corrected to "1 250".')
    rest = survey(saved(), choices=Choices(left_out=found.bad_rows))
    assert rest.day.orders == DAY.orders[::2]
    assert [kind_of(row.skipped) for row in rest.tables[0].rows] == [None, "layout.left_out", None]
    assert 'row 3: The row "A2, Alfa' in told(rest.day)


def test_a_doubtful_number_is_one_question_for_its_column():
    pasted = "Customer\tWeight kg\n7\t1,250\nAlfa\t2,500\n"
    (question,) = survey(pasted=pasted, base=BASE).questions
    assert question.cell == "B2"
    for choices, kg in (
        (question.question.answered(Choices(), "Weight kg, decimal comma"), [1.25, 2.5]),
        (Choices(decimal_mark="."), [1250, 2500]),
    ):
        assert [order.load.kg for order in read_day(pasted=pasted, base=BASE, choices=choices).orders] == kg


def test_choosing_what_a_sheet_holds(saved, sheets):
    sheets["Sheet9"] = sheets.pop("Shortest min")
    sheets["Today"] = sheets["Orders"]
    sheets["Orders"] = sheets["Orders"][:2]
    found = survey(saved())
    assert (found.unused_sheets, [problem.sheet for problem in found.questions]) == (("Today",), ["Sheet9"])
    choices = Choices(sheets={"Sheet9": "Shortest min", "Today": "Orders"})
    assert quiet(read_day(saved(), choices=choices)) == DAY


def test_customer_and_weight_are_enough_with_a_base():
    day = read_day(pasted="Order;Customer;Weight\nA1;7;50,5\nA2;alfa;1250\nA3;BETA;4", base=BASE)
    assert day == replace(DAY, settings=replace(DAY.settings, date=None))


def test_what_the_files_state_wins(saved):
    usual = Order(
        id="",
        customer="7",
        address="Old 1",
        position=Position(50, 15),
        phone="1",
        pinned_to="Van 1",
        windows=(Window(0, 60),),
        load=Load(9),
    )
    base = replace(BASE, customers=(usual,), settings=replace(DAY.settings, objective=Objective.FASTEST_COST))
    day = read_day(
        saved(
            {
                "Orders": [["Customer", "Address", "Until", "Delivery"], [7, "New 2", "12:00", "carrier"]],
                "Vehicles": [["Vehicle", "Driver"], ["van 1", "Driver 9"]],
                "Settings": [["Setting", "Value"], ["Currency", "EUR"]],
            }
        ),
        base=base,
    )
    expected = Order(id="2", customer="7", address="New 2", phone="1", delivery=Delivery.CARRIER)
    assert day.orders == (
        replace(expected, windows=(Window(closes=720),), service_min=10, place_label="7 (New 2)"),
    )
    assert day.vehicles == (replace(DAY.vehicles[0], driver="Driver 9"),)
    assert (day.settings.currency, day.settings.objective) == ("EUR", Objective.SHORTEST_COST)
