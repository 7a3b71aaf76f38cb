from dataclasses import replace

from dispatch_app.desk.book import customers
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.edits import with_cells
from dispatch_app.desk.orders.customers import usual_order
from dispatch_app.model import Window

HEADER = "Order,Customer,Name,Address,Weight kg,From,Until,Notes"
MILL = '1,C10,Mill,"Mill Lane 1, Chrudim",100,8:00,10:00,Ring first'


def test_a_customer_is_learnt_with_each_of_its_places(office):
    office.take(MILL, header=HEADER)
    office.take('2,C10,Mill,"Dock 4, Kolín",100,,,', header=HEADER)
    first, second = map(usual_order, office.store.firm().customers)
    assert (first.name, first.place, first.windows, first.notes) == (
        "Mill",
        "C10",
        ((480, 600),),
        "Ring first",
    )
    assert (second.place, second.windows) == ("C10 (Dock 4, Kolín)", ())


def test_a_later_order_gets_the_address_but_not_one_orders_hours(office):
    office.take(MILL, header=HEADER)
    office.take("2,C10,,,50,,,", header=HEADER)
    later = office.day().day.orders[-1]
    assert (later.name, later.address, later.windows, later.notes) == ("Mill", "Mill Lane 1, Chrudim", (), "")


def test_hours_that_are_kept_for_a_customer_hold_for_later_orders(office):
    office.take(MILL, header=HEADER)
    edited = replace(office.day().day.orders[0], windows=(Window(420, 500),), service_min=25)
    customers.keep(office.store, edited, ["windows"])
    office.take("2,C10,,,50,,,", header=HEADER)
    later = office.day().day.orders[-1]
    assert (later.windows, later.service_min) == (((420, 500),), office.day().day.orders[0].service_min)


def test_an_edit_in_master_data_keeps_what_was_learnt_before_and_meanwhile(office):
    office.take(MILL, header=HEADER)
    draft = Draft(office.store, lambda: None)
    office.take('2,C20,Bakery,"High Street 2, Chrudim",100,,,', header=HEADER)
    draft.set_table("Customers", with_cells(draft.tables["Customers"], {(1, 1): "Old Mill"}))
    mill, bakery = office.store.firm().customers
    assert (mill.name, mill.last_notes, bakery.name) == ("Old Mill", "Ring first", "Bakery")
