"""Every form of the import screen, and the dialog of mappings: all translated, and nothing clipped."""

import pytest
from PySide6.QtWidgets import QApplication

from dispatch_app.gui.importing.mappings_dialog import MappingsDialog
from dispatch_app.gui.importing.products_table import ProductsTable
from dispatch_app.model import Firm
from dispatch_app.wording import Fact, say, tr
from tests.gui.importing.screen import accept, box, press, screen, type_answer
from tests.marked import clipped, unmarked
from tests.workbook.books import DAY

HEAD = "Zákazník;Položka;Množství;Hmotnost celkem;Stav;Poznámka;Středisko"
OWN = (
    *HEAD.split(";"),
    "Nová",
    "Alfa",
    "Beta",
    "Tin",
    "Drum",
    "S",
    "X",
    "lots",
    "rampa",
    "h",
    "orders",
    "csv",
    "b",
)


def tour(desk, csv):
    desk.open(csv(HEAD, "Alfa;Tin;1;1;S7;rampa 7-11 h;X1", "Beta;Drum;1;;Nová;;X2"))
    yield screen(desk)
    press(desk, say(Fact("answer.open")))
    yield screen(desk)
    desk.click(box(screen(desk), tr("Meaning of {header:quoted}", header="Stav")))
    yield QApplication.activePopupWidget()
    QApplication.activePopupWidget().close()
    screen(desk).card.findChild(ProductsTable).grid.paste_rows([["5"]], 0, 1)
    press(desk, tr("Use these weights"))
    yield screen(desk)
    accept(desk)
    desk.open(csv(HEAD, "Alfa;Tin;1;lots;S7;;X1", name="b.csv"))
    yield screen(desk)
    type_answer(desk, "1")
    yield screen(desk)
    screen(desk).reject()
    desk.window.commands.mappings.trigger()
    desk.settle()
    yield desk.shown(MappingsDialog)


@pytest.mark.parametrize("language", ["xx", "cs", "de"])
def test_all_is_translated_and_fits(speak, start, csv, language):
    speak(language)
    desk = start()
    desk.window.store.change_firm(
        Firm(), Firm(settings=DAY.settings, vehicles=DAY.vehicles, matrices=DAY.matrices)
    )
    for shown in tour(desk, csv):
        desk.settle()
        assert (unmarked(shown, OWN) if language == "xx" else clipped(shown)) == []
