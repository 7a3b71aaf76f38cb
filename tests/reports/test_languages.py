"""Every report in the marked test language, and the numbers and dates of the real ones."""

import datetime as dt
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QUrl

from dispatch_app.model import Delivery, Load, Position
from dispatch_app.model.fetched import Scenery, Street
from dispatch_app.planning import Effort, make_or_buy_chart, plan_day
from dispatch_app.reports.excel import write_excel
from dispatch_app.reports.history.excel import write_history
from dispatch_app.reports.history.figures import Period, figures_of, unreadable_note
from dispatch_app.reports.maps import map_state, write_map_page, write_pin_page
from dispatch_app.reports.sheets import sheets_html
from dispatch_app.roads.geometry import encode
from dispatch_app.wording import set_language, speaking
from tests.marked import unmarked, users_texts
from tests.reports.days import TOWNS, shop_day, small_plan
from tests.reports.pages import Page

BRANDS = ("Google Maps", "Mapy.com", "Natural Earth", "GeoNames", "CC BY")
SHOWN = """(() => {
  const walker = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_TEXT);
  const texts = [...document.querySelectorAll("[title]")].map((node) => node.title);
  while (walker.nextNode())
    if (!walker.currentNode.parentElement.closest("script, style, .town, .leaflet-control-scale"))
      texts.push(walker.currentNode.data);
  return texts;
})()"""


@pytest.fixture(scope="module")
def planned():
    """With breaks, two trips, a bare code, and an order of each outcome."""
    day = shop_day()
    changes = {
        "A3": {"name": "", "customer": "17", "place_label": "Next door"},
        "A6": {"delivery": Delivery.CARRIER},
    }
    van = replace(
        day.vehicles[0],
        break_after_min=30,
        break_min=15,
        capacity=Load(1000),
        features=frozenset({"tail lift"}),
    )
    day = replace(
        day,
        orders=tuple(replace(order, **changes.get(order.id, {})) for order in day.orders),
        vehicles=(van,),
        estimated_minutes=frozenset({"shortest"}),
        scenery=Scenery(streets=(Street("minor", "", encode([Position(50, 15.7), Position(50, 15.8)])),)),
    )
    plan = plan_day(day, effort=Effort.QUICK)
    assert plan.circuits[1].trip == 2 and plan.carrier and plan.unplanned and plan.later
    return day, plan


@pytest.fixture
def shown(qtbot):
    def shown(file):
        pages.append(page := Page(qtbot, None))
        with qtbot.waitSignal(page.loadFinished, timeout=60_000):
            page.load(QUrl.fromLocalFile(str(file)))
        return page

    pages = []
    yield shown
    for page in pages:
        page.deleteLater()


def own_words(day):
    return {*BRANDS, *(part for words in users_texts(day) for part in (words, *words.split(", ")))}


def texts_in(path):
    for sheet in load_workbook(path):
        yield from (sheet.title, sheet.oddFooter.center.text or "", sheet.oddFooter.right.text)
        yield from (value for row in sheet.values for value in row if isinstance(value, str))
        for chart in sheet._charts:
            yield chart.title.tx.rich.p[0].r[0].t


def test_the_sheets_have_no_unmarked_text(planned, shown, tmp_path):
    with speaking("xx"):
        html = sheets_html(*planned)
    (tmp_path / "sheets.html").write_text(html, encoding="utf-8")
    margins = [
        re.sub(r"\\(\w+) ", lambda code: chr(int(code[1], 16)), re.sub(r'" counter\(\w+\) "', "", content))
        for content in re.findall(r"@bottom-\w+ \{ content: (.*?);", html)
    ]
    texts = shown(tmp_path / "sheets.html").ask(SHOWN)
    assert len(margins) == 5 and "Aceton 200 l" in " ".join(texts)
    assert unmarked([*texts, *margins], own_words(planned[0])) == []


@pytest.mark.parametrize("is_planned", [False, True])
def test_the_maps_tooltips_and_notes_have_no_unmarked_text(planned, is_planned):
    day, plan = planned
    with speaking("xx"):
        state = map_state(day, plan if is_planned else None)
    tips = [
        line for each in (*state["markers"], *state["circuits"]) for line in (each["title"], *each["lines"])
    ]
    assert unmarked([*tips, *state["notes"], state.get("showFar", "")], own_words(day)) == []


def test_the_maps_own_controls_have_no_unmarked_text(planned, shown, tmp_path):
    set_language("xx")
    for file in (write_map_page(tmp_path, planned[0]), write_pin_page(tmp_path, list(TOWNS.values()))):
        texts = shown(file).ask(SHOWN)
        assert "⟦Zoom in⟧" in texts
        assert unmarked(texts, BRANDS) == []


def test_the_exports_have_no_unmarked_text(planned, tmp_path):
    day, plan = planned
    with speaking("xx"):
        write_excel(day, plan, tmp_path / "plan.xlsx", make_or_buy_chart(day))
        caveat = unreadable_note([(day.date, None)])
        write_history([Period(day.date, figures_of(day, plan))], tmp_path / "history.xlsx", caveat)
    assert len(load_workbook(tmp_path / "plan.xlsx").sheetnames) == 8
    assert (
        unmarked([*texts_in(tmp_path / "plan.xlsx"), *texts_in(tmp_path / "history.xlsx")], own_words(day))
        == []
    )


def test_no_header_stays_english_in_czech(planned, tmp_path):
    """The marked language cannot tell whether a title borrowed from the workbook is in a catalogue."""

    def headers(code):
        with speaking(code):
            write_excel(*planned, tmp_path / "plan.xlsx", None)
        tables = (sheet for sheet in load_workbook(tmp_path / "plan.xlsx") if sheet.auto_filter.ref)
        return {cell.value for sheet in tables for cell in sheet[1]}

    assert len(headers("cs")) > 40
    assert headers("cs") & headers("en") == set()


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("cs", ["pátek 14. března 2025", "12\xa0500,50 Kč", "45,5"]),
        ("de", ["Freitag, 14. März 2025", "12.500,50 CZK", "45,5"]),
    ],
)
def test_sheets_write_dates_numbers_and_money_as_the_language_does(code, expected):
    with speaking(code):
        html = sheets_html(shop_day(), small_plan(shop_day()))
    assert [words for words in expected if words not in html] == []


@pytest.mark.parametrize(("code", "windows_code"), [("en", 809), ("cs", 405), ("de", 407)])
def test_an_exported_date_is_a_date_named_in_the_language(tmp_path, code, windows_code):
    with speaking(code):
        write_excel(shop_day(), small_plan(shop_day()), tmp_path / "plan.xlsx", None)
    cell = load_workbook(tmp_path / "plan.xlsx").worksheets[0]["B3"]
    assert cell.value == dt.datetime(2025, 3, 14)
    assert cell.number_format.startswith(f"[$-{windows_code}]")
