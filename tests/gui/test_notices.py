"""What the window tells the planner about a day, and what it keeps to itself."""

import datetime as dt
from dataclasses import replace

from dispatch_app.desk.day.selection import Selection
from dispatch_app.gui.orders.late_dialog import LateOrderDialog
from dispatch_app.gui.orders.order_dialog import OrderDialog
from dispatch_app.gui.orders.rates_dialog import RatesDialog
from dispatch_app.model import Item
from dispatch_app.model.order import Absence, LeftOut
from dispatch_app.wording import Fact, say
from tests.gui.days import VAN, order, road_day
from tests.gui.desk import rows
from tests.marked import texts_of

WARNINGS = tuple(Fact("plan.unknown_order", order=f"{number}") for number in range(5))


def noisy_day(day_of_month):
    remark = Fact("tariff.lost_zeros", typed=f"{day_of_month}", read=f"0{day_of_month}")
    settings = {"date": dt.date(2027, 3, day_of_month)}
    return road_day(order(10 * day_of_month), settings=settings, warnings=(remark, *WARNINGS))


def shown_banners(desk):
    return [desk.page.notices.warnings.isVisible(), desk.page.notices.remarks.isVisible()]


def test_warnings_stand_apart_from_remarks_and_like_ones_are_folded(desk):
    desk.begin(noisy_day(1))
    assert desk.page.notices.warnings.headline.text() == "1 thing to check"
    desk.click(desk.page.notices.warnings.button)
    listing = desk.shown().listing

    def listed():
        return [item.text() for row in range(listing.count()) if not (item := listing.item(row)).isHidden()]

    assert listed() == [say(WARNINGS[0]), "Show 4 more like this"]
    desk.click(listing.viewport(), listing.visualItemRect(listing.item(1)).center())
    assert listed() == [*map(say, WARNINGS)]


def test_a_settled_remark_stays_away_and_a_checked_warning_only_for_its_day(start):
    desk = start()
    desk.begin(noisy_day(1))
    notices = desk.page.notices
    for banner, words in (
        (notices.remarks, "Stop showing such remarks"),
        (notices.warnings, "Mark as checked"),
    ):
        desk.click(banner.button)
        desk.settle()
        desk.press(desk.shown(), words)
    desk = start()
    desk.reopen()
    assert shown_banners(desk) == [False, False]
    desk.plan()
    desk.window.commands.all_delivered.trigger()
    desk.settle()
    desk.begin(noisy_day(2))
    assert shown_banners(desk) == [True, False]
    desk.window.commands.hidden_notices.trigger()
    assert shown_banners(desk) == [True, True]


def test_no_money_is_shown_until_a_cost_per_km_is_typed(desk):
    van = replace(VAN, rate_assumed=True, max_trips=2)
    desk.begin(road_day(order(10), order(20), vehicles=(van,), settings={"currency": "CZK"}, others=[30]))
    desk.plan()
    desk.document.select(Selection("A20"))
    rows(desk.page.decisions.table)
    desk.hit("Ctrl+L")
    late = desk.shown(LateOrderDialog)
    desk.fill(late.form, Customer="C30", Weight_kg="10")
    desk.wait(lambda: late.quote)
    assert {text for text in texts_of(desk.window) if "CZK" in text} == set()
    late.reject()

    desk.click(desk.page.totals.rate_link)
    desk.settle()
    desk.shown(RatesDialog).boxes["Van"].setText("9.5")
    desk.press(desk.shown(RatesDialog), "Save")
    desk.settle()
    assert (desk.total("Cost"), desk.page.totals.rate_link.isVisible()) == ("380 CZK", False)
    assert desk.page.totals.change.text() == ""


def test_rows_that_are_no_orders_are_named(desk):
    left_out = tuple(LeftOut(f"X{number}", "Bakery", why) for number, why in enumerate(Absence))
    desk.begin(road_day(order(10), left_out=left_out))
    desk.press(desk.page.orders, "4 orders left out")
    assert desk.shown().items == (
        "X0 · Bakery · Cancelled",
        "X1 · Bakery · Already delivered",
        "X2 · Bakery · Collected by the customer",
        "X3 · Bakery · On hold",
    )


def test_cash_items_and_dates_show_only_where_a_firm_has_them(desk):
    def extras():
        desk.pick("A10")
        desk.hit("F2")
        form = desk.shown(OrderDialog).form
        found = (
            not desk.page.orders.table.isColumnHidden(3),
            "Cash on delivery" in form.boxes,
            form.items.isVisible(),
            "2 pcs × Paint" in desk.page.advice.more.text(),
            "Delivery date" in form.boxes,
        )
        desk.shown(OrderDialog).reject()
        return set(found)

    desk.begin(road_day(order(10)))
    assert extras() == {False}
    assert not desk.page.orders.left_out.isVisible()
    later = dt.date.today() + dt.timedelta(3)
    paint = order(10, cash_on_delivery=1250, items=(Item(name="Paint", quantity=2, unit="pcs"),))
    desk.hit("Ctrl+Z")
    desk.begin(road_day(paint, order(20, not_before=later, not_after=later)))
    assert extras() == {True}
    desk.plan()
    assert any("cash on delivery 1,250" in words for words in desk.entries())
