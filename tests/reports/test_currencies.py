"""Cash on delivery in several currencies is never added into one figure."""

import datetime as dt
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from dispatch_app.desk.views import particulars
from dispatch_app.model.closing import Closing
from dispatch_app.reports.excel import write_excel
from dispatch_app.reports.history.excel import write_history
from dispatch_app.reports.history.figures import Figures, Period, figures_as_closed, total
from dispatch_app.reports.phones import phone_html
from dispatch_app.reports.sheets import sheets_html
from dispatch_app.store import codec
from dispatch_app.store.errors import Damaged
from tests.reports.days import VAN, shop_day, small_plan
from tests.reports.test_excel import records


def border_day():
    """The van collects 12,480 CZK and 20.50 EUR, and the carrier 3,150 EUR."""
    day = shop_day()
    orders = tuple(each if each.id == "A1" else replace(each, cash_currency="EUR") for each in day.orders)
    day = replace(day, orders=orders)
    return day, small_plan(day)


def test_sheets_and_phones_show_each_amount_in_its_currency():
    day, plan = border_day()
    sheets, phone = sheets_html(day, plan), phone_html(day, plan, VAN.name)
    for page in (sheets, phone):
        assert "Cash on delivery: 20.50 EUR" in page and "Cash on delivery: 12,480 CZK" in page
        assert not any(wrong in page for wrong in ("20.50 CZK", "12,500.50", "15,650.50", "3,150 CZK"))
    assert "Cash on delivery: 3,150 EUR<" in sheets and "12,480 CZK + 3,170.50 EUR" in sheets


def test_excel_has_a_column_and_a_total_for_each(tmp_path):
    write_excel(*border_day(), tmp_path / "plan.xlsx", None)
    book, crowns, euros = (
        load_workbook(tmp_path / "plan.xlsx"),
        "Cash on delivery CZK",
        "Cash on delivery EUR",
    )
    stops = [(row[crowns], row[euros]) for row in records(book["Stops"])]
    assert stops == [(12480, None), (None, None), (None, 20.5), (None, None)]
    assert [(row[euros], crowns in row) for row in records(book["Carrier"])] == [(3150, False)]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary[crowns], summary[euros]) == (12480, 3170.5)


def test_the_window_shows_several_amounts_for_one_place():
    first = shop_day().orders[0]
    euros = replace(first, cash_on_delivery=100, cash_currency="EUR")
    assert particulars.cash([euros, first, euros], "CZK") == "cash on delivery 12,480 CZK + 200 EUR"
    assert [particulars.cash_in_column(each) for each in (first, euros)] == ["12,480", "100 EUR"]


def test_kept_figures_that_have_one_sum_of_cash_are_worked_out_again():
    figures = figures_as_closed(*border_day(), Closing())
    kept = codec.encode(figures)
    assert codec.decode(Figures, kept) == figures
    with pytest.raises(Damaged):
        codec.decode(Figures, json.dumps(json.loads(kept) | {"cash_collected": 12500.5}).encode())


def test_the_history_keeps_them_apart(tmp_path):
    closing = Closing(foreign_cash={VAN.name: {"EUR": 20}})
    assert codec.decode(Closing, codec.encode(closing)) == closing
    days = [Period(dt.date(2025, 3, n), figures_as_closed(*border_day(), closing)) for n in (3, 4)]
    assert total(days).cash_collected == {"CZK": 24960, "EUR": 40}
    notes = [note.values for note in total(days).caveats if note.kind == "history.cash"]
    assert notes == [{"got": 40, "due": 41, "currency": "EUR"}]
    write_history(days, tmp_path / "history.xlsx")
    row = records(load_workbook(tmp_path / "history.xlsx")["Days"])[0]
    assert (row["Cash collected"], row["Cash collected EUR"]) == (12480, 20)
