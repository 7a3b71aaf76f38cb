"""Mapy.com's logo and name stand beside its results, and its server hears nothing until it is chosen."""

import openpyxl

from dispatch_app.reports.credits import credits_of
from dispatch_app.reports.excel import write_excel
from dispatch_app.roads import RoadSettings, Service
from dispatch_app.roads.settings import save_settings
from dispatch_app.wording import say
from tests.gui.roads.morning import SHORTEST
from tests.roads.grid import at, day_at, plan_through

LOGO = "document.querySelector('a.logo img')"


def test_the_logo_is_on_the_map_while_the_service_is_chosen(start, workbook, mapy):
    save_settings(RoadSettings(service=Service.MAPY, url=mapy.url))
    desk = start()
    desk.open(workbook(day_at(at(1, 1), at(5, 5))))
    assert not desk.on_map(f"Boolean({LOGO})") and not mapy.logos
    desk.plan()
    desk.wait(lambda: desk.on_map(f"Boolean({LOGO}?.naturalWidth)"))
    assert desk.on_map(f"{LOGO}.parentNode.href") == "https://mapy.com/"
    assert "Seznam.cz" in desk.on_map("document.body.innerText")
    desk.window.roads.open_settings()
    dialog = desk.window.roads.dialog
    dialog.services[Service.ESTIMATE].click()
    dialog.save.click()
    desk.wait(lambda: not desk.on_map(f"Boolean({LOGO})"))


def test_an_export_credits_in_text_whoever_gave_its_figures(planner, mapy, tmp_path):
    day = planner("mapy", url=mapy.url).complete(day_at(at(1, 1), "517 41"), SHORTEST)
    assert [credit.kind for credit in credits_of(day)] == ["road.mapy_credit", "road.postcodes_credit"]
    write_excel(day, plan_through(day, SHORTEST), tmp_path / "plan.xlsx", None)
    cells = {cell for row in openpyxl.load_workbook(tmp_path / "plan.xlsx").active.values for cell in row}
    assert cells >= set(map(say, credits_of(day))) and not mapy.logos
    assert credits_of(planner("estimate").complete(day_at(at(1, 1)))) == []
