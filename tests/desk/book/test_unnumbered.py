"""Files without order numbers lose and double nothing, and ask where they cannot tell."""

from dispatch_app.model.book import OrderStatus
from tests.desk.book.office import MON, TUE, WED

BARE, DATED = "Customer,Weight kg,Status", "Customer,Weight kg,Delivery date"


def answered(office, answer, *rows, header=BARE):
    """Returns the kinds of the doubts that the file raised."""
    export, answers, kinds = office.file(*rows, header=header), {}, []
    while doubts := office.open(export, answers=answers).doubts:
        kinds += [doubt.kind.value for doubt in doubts]
        answers |= {doubt.topic: answer for doubt in doubts}
    return kinds


def open_kg(office):
    return sorted(row.order.load.kg for row in office.book.all_orders() if row.status is OrderStatus.OPEN)


def test_the_same_export_with_one_more_row_asks_nothing(office):
    office.take("C10,100,", "C20,200,", "C30,300,", header=BARE)
    office.plan()
    assert office.take("C40,400,", "C10,100,", "C20,200,", "C30,300,", header=BARE).summary == "1 new"
    assert open_kg(office) == [100, 200, 300, 400]
    assert len({each.id for each in office.day().day.orders}) == 4


def test_a_changed_row_is_a_question_whose_answer_decides(office):
    office.take("C10,100,", "C20,200,", header=BARE)
    assert answered(office, True, "C10,100,", "C20,250,") == ["open", "open"]
    assert open_kg(office) == [100, 250]
    answered(office, False, "C20,70,")
    assert open_kg(office) == [70, 100, 250]


def test_the_same_goods_on_the_next_day_are_a_question(office):
    office.take("C10,100,", "C20,200,", header=BARE)
    office.finish("3")
    assert answered(office, True, "C10,100,", "C20,200,", "C30,50,") == ["settled", "open"]
    assert open_kg(office) == [50, 200]


def test_dates_tell_orders_apart_with_no_question(office):
    office.take(f"C10,100,{MON}", f"C20,200,{WED}", header=DATED)
    office.finish()
    outcome = office.take(f"C10,100,{MON}", f"C10,100,{TUE}", f"C20,200,{WED}", header=DATED)
    assert (outcome.summary, open_kg(office)) == ("1 new, 1 left out", [100, 200])


def test_a_delivered_row_with_a_corrected_weight_is_a_question(office):
    office.take(f"C10,100,{MON}", header=DATED)
    office.finish()
    assert answered(office, True, f"C10,104,{MON}", f"C20,50,{TUE}", header=DATED) == ["settled"]
    assert open_kg(office) == [50]


def test_a_cancelled_row_is_asked_about_once(office):
    office.take("C10,100,", "C20,200,", header=BARE)
    assert answered(office, True, "C10,100,cancelled", "C30,50,") == ["absent"]
    office.take("C10,100,cancelled", "C40,60,", header=BARE)
    assert open_kg(office) == [50, 60, 200]
