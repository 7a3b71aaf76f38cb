"""The settings of the master data as a form."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from dispatch_app.desk.master_data import clipboard, edits, importing, titles
from dispatch_app.desk.master_data.checking import Remark
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import SETTINGS, is_rare, setting_of, written
from dispatch_app.gui.firm.dialogs import colours_of, lead_with, message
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
from dispatch_app.wording import Fact, mark, say, tr
from dispatch_app.workbook.cells import trimmed
from dispatch_app.workbook.fields import RATE

_DEPOT_FIRST = ("Depot address", "Depot latitude", "Depot longitude", "Currency")
_WHEN_EMPTY = {"Window rule": "start", "Wait out traffic": "no", "Drivers' hours": "EU"}
"""The choice that an empty setting amounts to."""
_CHOICE_TITLES = {
    "": mark("Automatic"),
    "start": mark("Unloading begins in the window"),
    "finish": mark("Unloading ends in the window"),
    "yes": mark("Yes"),
    "no": mark("No"),
    "EU": mark("The legal breaks and hours of the EU"),
    "none": mark("Only those that a vehicle states"),
}


class SettingsPage(Page):
    def __init__(self, draft: Draft, introduction: str, *, brief: bool = False) -> None:
        super().__init__()
        self._draft, self._shows_more = draft, False
        self.fields: dict[str, QLineEdit | QComboBox] = {}
        self._notes: dict[str, Label] = {}
        self._lines: dict[str, tuple[QWidget, ...]] = {}
        self._form = form = QGridLayout()
        form.setHorizontalSpacing(14)
        form.setVerticalSpacing(6)
        form.setColumnStretch(2, 1)
        for name in dict.fromkeys((*_DEPOT_FIRST, *SETTINGS)):
            self._add_line(name)
        self._brief, self._hint = brief, Line("", "muted")
        paste, self._add_rate = button(tr("Paste from Excel")), button(tr("Add an exchange rate…"))
        paste.clicked.connect(self._paste)
        self._add_rate.clicked.connect(self._ask_for_currency)
        tools = row() if brief else row(paste, self._add_rate, filling(self._hint), spacing=6)
        self._body = body = scrolling(frame(column(form, STRETCH)))
        self.setLayout(column(Label(introduction, wrap=True), tools, body, spacing=10, margins=MARGINS))
        self.setFocusProxy(self.fields[_DEPOT_FIRST[0]])
        draft.watch(self._follow)

    def tell(self, words: str) -> None:
        self._hint.setText(words)

    def finish_typing(self) -> None:
        for name, field in self.fields.items():
            if isinstance(field, QLineEdit) and field.isModified():
                self._type(name)

    def show_remark(self, remark: Remark) -> None:
        if remark.row:
            self._go_to(self._names()[remark.row - 1])

    def show_more(self, shown: bool) -> None:
        self.finish_typing()
        self._shows_more = shown
        self._follow()

    def _names(self) -> list[str]:
        return [str(name) for name, _ in self._draft.tables["Settings"][1:]]

    def _go_to(self, name: str) -> None:
        """A new line has its place only once the form has been laid out again."""
        field = self.fields[name]
        field.setFocus()
        QTimer.singleShot(0, self, lambda: self._body.ensureWidgetVisible(field))

    def _add_line(self, name: str) -> None:
        self.fields[name], self._notes[name] = self._field(name), Label("", "muted", wrap=True)
        self._lines[name] = (Label(titles.setting_title(name)), self.fields[name], self._notes[name])
        for place, part in enumerate(self._lines[name]):
            self._form.addWidget(part, len(self._lines) - 1, place)

    def _ask_for_currency(self) -> None:
        self.finish_typing()
        words = tr("Type the code of the other currency, such as EUR.")
        code, dialog = QLineEdit(), message(self, tr("A new exchange rate"), words, icon="table")
        code.setValidator(QRegularExpressionValidator("[A-Za-z]{3}", code))

        def add() -> None:
            if not code.hasAcceptableInput():
                self.tell(tr("A currency’s code has three letters, such as EUR."))
                return
            if (name := f"{RATE.name} {code.text().upper()}") not in self._names():
                self._draft.set_table("Settings", (*self._draft.tables["Settings"], (name, "")))
            self._go_to(name)

        dialog.add(row(code))
        lead_with(dialog, tr("Add"), add)
        dialog.open()
        code.setFocus()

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
        for number, (title, value) in enumerate(cells):
            if title == name and typed != written(value):
                self._draft.set_table("Settings", edits.with_cells(cells, {(number, 1): typed}))

    def _paste(self) -> None:
        try:
            rows = clipboard.rows_of(QApplication.clipboard().text())
            if not importing.has_headers("Settings", rows):
                raise InputError(Fact("firm.not_settings"))
        except InputError as error:
            self.tell(error.said)
        else:
            self.table_pasted.emit(rows)

    def _follow(self) -> None:
        remarks = {r.row: r for r in reversed(self._draft.remarks) if r.kind == "Settings"}
        colours = colours_of(self)
        rows = {name: number for number, name in enumerate(self._names(), 1)}
        for name in (name for name in rows if name not in self.fields):
            self._add_line(name)
        self._add_rate.setHidden(self._brief or not (self._shows_more or len(rows) > len(SETTINGS)))
        for name, field in self.fields.items():
            value = written(self._draft.tables["Settings"][rows[name]][1]) if name in rows else ""
            if isinstance(field, QComboBox):
                field.setCurrentIndex(0 if value == _WHEN_EMPTY.get(name) else field.findData(value))
            elif field.text() != value:
                field.setText(value)
            remark = remarks.get(rows.get(name, -1))
            ink = remark and (colours.bad if remark.is_mistake else colours.warn)
            field.setStyleSheet(f"border-color: {ink}" if ink else "")
            self._notes[name].setStyleSheet(f"color: {ink}" if ink else "")
            self._notes[name].setText(remark.words if remark else titles.setting_note(name))
            is_usual = self._shows_more or value or not is_rare(setting_of(name))
            is_wanted = name in _DEPOT_FIRST if self._brief else is_usual and name in rows
            for part in self._lines[name]:
                part.setHidden(not (is_wanted or remark))


def _choice_title(value: str) -> str:
    return tr(_CHOICE_TITLES[value]) if value in _CHOICE_TITLES else say(Objective(value).label)
