"""The settings of the master data as a form."""

from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from dispatch_app.desk import clipboard
from dispatch_app.desk.firm import edits, importing, titles
from dispatch_app.desk.firm.checking import Remark
from dispatch_app.desk.firm.draft import Draft
from dispatch_app.desk.firm.tables import SETTINGS, is_rare, setting_of, setting_row, written
from dispatch_app.gui.firm.dialogs import colours_of
from dispatch_app.gui.firm.pages import MARGINS, Page
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    choice,
    column,
    filling,
    frame,
    row,
    scrolling,
)
from dispatch_app.model import InputError, Objective
from dispatch_app.wording import Fact, mark, say, tr, trn
from dispatch_app.workbook.cells import trimmed

_DEPOT_FIRST = ("Depot address", "Depot latitude", "Depot longitude", "Currency")
_WHEN_EMPTY = {"Window rule": "start", "Wait out traffic": "no"}
"""The choice that an empty setting amounts to."""
_CHOICE_TITLES = {
    "": mark("Automatic"),
    "start": mark("Unloading begins in the window"),
    "finish": mark("Unloading ends in the window"),
    "yes": mark("Yes"),
    "no": mark("No"),
}


class SettingsPage(Page):
    def __init__(self, draft: Draft, introduction: str, *, brief: bool = False) -> None:
        super().__init__()
        self._draft, self._shows_more = draft, False
        self.fields: dict[str, QLineEdit | QComboBox] = {}
        self._notes: dict[str, Label] = {}
        self._lines: dict[str, tuple[QWidget, ...]] = {}
        form = QGridLayout()
        form.setHorizontalSpacing(14)
        form.setVerticalSpacing(6)
        form.setColumnStretch(2, 1)
        for line, name in enumerate(dict.fromkeys((*_DEPOT_FIRST, *SETTINGS))):
            self.fields[name], self._notes[name] = self._field(name), Label("", "muted", wrap=True)
            parts = (Label(titles.setting_title(name)), self.fields[name], self._notes[name])
            for place, part in enumerate(parts):
                form.addWidget(part, line, place)
            self._lines[name] = parts
        self._brief, self._hint = brief, Line("", "muted")
        paste = button(tr("Paste from Excel"))
        paste.clicked.connect(self._paste)
        tools = row() if brief else row(paste, filling(self._hint))
        body = scrolling(frame(column(form, STRETCH)))
        self.setLayout(column(Label(introduction, wrap=True), tools, body, spacing=10, margins=MARGINS))
        self.setFocusProxy(self.fields[_DEPOT_FIRST[0]])
        draft.watch(self._follow)

    def finish_typing(self) -> None:
        for name, field in self.fields.items():
            if isinstance(field, QLineEdit) and field.isModified():
                self._type(name)

    def show_remark(self, remark: Remark) -> None:
        if remark.row:
            self.fields[SETTINGS[remark.row - 1]].setFocus()

    def show_more(self, shown: bool) -> None:
        self.finish_typing()
        self._shows_more = shown
        self._follow()

    def _field(self, name: str) -> QLineEdit | QComboBox:
        field: QLineEdit | QComboBox
        if choices := setting_of(name).offered:
            field = choice(titles.setting_title(name))
            usual = _WHEN_EMPTY.get(name, "")
            field.addItem(_choice_title(usual), "")
            for value in (value for value in choices if value != usual):
                field.addItem(_choice_title(value), value)
            field.activated.connect(lambda: self._type(name))
        else:
            field = QLineEdit()
            field.setAccessibleName(titles.setting_title(name))
            field.editingFinished.connect(lambda: self._type(name))
        field.setFixedWidth(340)
        return field

    def _type(self, name: str) -> None:
        field, cells = self.fields[name], self._draft.tables["Settings"]
        typed = trimmed(field.text()) if isinstance(field, QLineEdit) else field.currentData()
        if typed != written(cells[setting_row(name)][1]):
            self._draft.set_table("Settings", edits.with_cells(cells, {(setting_row(name), 1): typed}))

    def _paste(self) -> None:
        try:
            taken = importing.from_pasted("Settings", clipboard.rows_of(QApplication.clipboard().text()))
            if not taken:
                raise InputError(Fact("firm.not_settings"))
        except InputError as error:
            self._hint.setText(error.said)
        else:
            self._draft.take(taken)
            pasted = trn(
                "{count} setting was pasted.",
                "{count} settings were pasted.",
                len(taken.tables["Settings"]) - 1,
            )
            self._hint.setText(" ".join([pasted, *map(say, taken.notices)]))

    def _follow(self) -> None:
        remarks = {r.row: r for r in reversed(self._draft.remarks) if r.kind == "Settings"}
        colours = colours_of(self)
        for name, field in self.fields.items():
            value = written(self._draft.tables["Settings"][setting_row(name)][1])
            if isinstance(field, QComboBox):
                field.setCurrentIndex(0 if value == _WHEN_EMPTY.get(name) else field.findData(value))
            elif field.text() != value:
                field.setText(value)
            remark = remarks.get(setting_row(name))
            ink = remark and (colours.bad if remark.is_mistake else colours.warn)
            field.setStyleSheet(f"border-color: {ink}" if ink else "")
            self._notes[name].setStyleSheet(f"color: {ink}" if ink else "")
            self._notes[name].setText(remark.words if remark else titles.setting_note(name))
            is_usual = self._shows_more or value or not is_rare(setting_of(name))
            is_wanted = name in _DEPOT_FIRST if self._brief else is_usual
            for part in self._lines[name]:
                part.setHidden(not (is_wanted or remark))


def _choice_title(value: str) -> str:
    return tr(_CHOICE_TITLES[value]) if value in _CHOICE_TITLES else say(Objective(value).label)
