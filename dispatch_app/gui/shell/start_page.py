"""What the planner sees with no day open: Open, recent days, the samples and a blank workbook."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QPushButton, QWidget

from dispatch_app.desk.files import sample_days, sample_week
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    clear,
    column,
    frame,
    link,
    row,
    scrolling,
)
from dispatch_app.gui.widgets.theme import app_icon
from dispatch_app.wording import mark, tr

SAMPLES = {
    "paper-15-customers": (
        mark("The published example"),
        mark("Exnar and Machač’s day, with all four matrices"),
    ),
    "pardubice-20-orders": (
        mark("A typical day"),
        mark("20 orders around Pardubice, with windows and a carrier"),
    ),
    "pardubice-80-orders": (mark("A busy day"), mark("80 orders around Pardubice, with a larger fleet")),
    "pardubice-order-export": (
        mark("An order export"),
        mark("Order lines as an accounting program writes them"),
    ),
}
WIDTH = 880


class StartPage(QWidget):
    def __init__(self, actions: Actions, files: DayFiles) -> None:
        super().__init__()
        self._files = files
        self.recent, self.samples = column(spacing=0), column(spacing=0)
        for path in sample_days():
            title, detail = map(tr, SAMPLES[path.stem]) if path.stem in SAMPLES else (path.stem, "")
            self.samples.addWidget(self._file_button(path, title, detail))
        for monday in sample_week()[:1]:
            detail = tr("Five exports in turn: orders wait, change and come back")
            self.samples.addWidget(self._file_button(monday, tr("A week with the order book"), detail))
        lists = row(
            _card(tr("Recent files"), self.recent), _card(tr("Try a sample day"), self.samples), spacing=16
        )
        lists.setStretch(0, 1)
        lists.setStretch(1, 1)
        sheet = frame(column(_masthead(), self._drop_zone(actions), lists, spacing=18))
        sheet.setMaximumWidth(WIDTH)
        centred = row(STRETCH, sheet, STRETCH)
        centred.setStretch(1, 100)
        self.setLayout(column(scrolling(frame(column(STRETCH, centred, STRETCH, margins=(24, 12, 24, 12))))))
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _drop_zone(self, actions: Actions) -> QFrame:
        self.open_button, self.blank_button = (
            button(tr("Open orders…"), "primary"),
            button(tr("Save a blank workbook…")),
        )
        typed = button(tr("Type today’s orders…"))
        typed.clicked.connect(actions.new_day.trigger)
        self.open_button.clicked.connect(actions.open.trigger)
        self.blank_button.clicked.connect(actions.blank.trigger)
        invitation = Label(tr("Drop today’s workbook here"), "title")
        invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        links = [
            link(action) for action in (actions.today, actions.set_up, actions.master_data, actions.history)
        ]
        hint = row(STRETCH, *links, STRETCH, spacing=16)
        buttons = row(STRETCH, self.open_button, typed, self.blank_button, STRETCH, spacing=10)
        return frame(column(invitation, buttons, hint, spacing=12, margins=(20, 22, 20, 20)), "drop")

    def _list_recent(self) -> None:
        clear(self.recent)
        for path in self._files.recent:
            self.recent.addWidget(self._file_button(path, path.name, str(path.parent)))
        if not self._files.recent:
            self.recent.addWidget(
                frame(
                    row(Label(tr("The files you open will be listed here."), "muted"), margins=(10, 6, 0, 0))
                )
            )

    def _file_button(self, path: Path, title: str, detail: str) -> QPushButton:
        made = button("", "file")
        made.setAccessibleName(title)
        made.setCursor(Qt.CursorShape.PointingHandCursor)
        made.setLayout(column(Line(title, "name"), Line(detail, "small"), spacing=0, margins=(10, 6, 10, 6)))
        made.clicked.connect(lambda: self._files.open(path))
        return made


def _masthead() -> QBoxLayout:
    logo = Label()
    logo.setPixmap(app_icon().pixmap(64))
    motto = Label(tr("Today’s orders, planned into circuits and carrier shipments."), "muted")
    return row(logo, column(Label("Dispatch", "hero"), motto, spacing=0), STRETCH, spacing=16)


def _card(title: str, entries: QBoxLayout) -> QFrame:
    heading = row(Label(title, "strong"), margins=(10, 6, 0, 0))
    return frame(column(heading, entries, STRETCH, spacing=4, margins=(8, 8, 8, 8)), "card")
