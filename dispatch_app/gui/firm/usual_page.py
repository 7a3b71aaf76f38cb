"""The first run's questions on what a km costs, how long a stop takes, and the driver's break."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QWidget

from dispatch_app.desk.master_data import usual
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import written
from dispatch_app.desk.master_data.usual import BREAK, BREAK_AFTER, CURRENCY, RATE, SERVICE
from dispatch_app.gui.firm.pages import MARGINS, Page
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, clear, column, frame, row, scrolling
from dispatch_app.wording import say, tr
from dispatch_app.workbook.cells import trimmed
from dispatch_app.workbook.fields import title

FIELD_WIDTH = 90


class UsualPage(Page):
    """What it offers becomes master data only when the planner goes on."""

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self._chosen: dict[str, str] = {}
        self.fields = {name: _field(name) for name in (RATE, SERVICE, BREAK_AFTER, BREAK)}
        self.takes_breaks = QCheckBox(tr("Plan a break for the drivers"))
        self._rate_note, self._break_note = Label("", "muted", wrap=True), Label("", "muted", wrap=True)
        self._rough = row(spacing=6)
        self._rate = frame(row(self.fields[RATE], self._rough, STRETCH))
        lengths = frame(
            row(
                *(Label(tr("Minutes of driving before it")), self.fields[BREAK_AFTER]),
                *(Label(tr("Its length in minutes")), self.fields[BREAK], STRETCH),
            )
        )
        self._break = frame(row(self.takes_breaks, lengths, spacing=24))
        self.takes_breaks.setChecked(True)
        self.takes_breaks.toggled.connect(lengths.setEnabled)
        stop = row(self.fields[SERVICE], STRETCH)
        stop_note = tr("For parking, unloading and the signature. An order or a customer may have its own.")
        questions = (
            _question(tr("What does one more km cost you in fuel and wear?"), self._rate, self._rate_note),
            _question(
                tr("How many minutes does a usual stop take?"), stop, Label(stop_note, "muted", wrap=True)
            ),
            _question(tr("When do the drivers rest?"), self._break, self._break_note),
        )
        self.setLayout(column(scrolling(frame(column(*questions, STRETCH, spacing=22))), margins=MARGINS))
        draft.watch(self._follow)

    def answer(self) -> str:
        """Put the answers into the master data, or return what is wrong with one."""
        asked = {
            name: field for name, field in self.fields.items() if field.isVisible() and field.isEnabled()
        }
        answers = {name: trimmed(field.text()) for name, field in asked.items()}
        for name, typed in answers.items():
            if fault := (typed or name in (BREAK_AFTER, BREAK)) and usual.fault(name, typed):
                asked[name].setFocus()
                return say(fault)
        self._draft.set_tables(usual.answered(self._draft.tables, answers | self._chosen))
        return ""

    def _follow(self) -> None:
        tables = self._draft.tables
        if (service := usual.service(tables)) != "":
            self.fields[SERVICE].setText(written(service))
        self._ask_for_rate(tuple(usual.lacking(tables, RATE).values()))
        restless = usual.lacking(tables, BREAK_AFTER, BREAK)
        self._break.setHidden(not restless)
        self._break_note.setText(
            tr("Lorry drivers in the EU must rest for 45 minutes after 4½ hours of driving.")
            if restless
            else tr("Every vehicle has its break. You can change it in the step before.")
        )

    def _ask_for_rate(self, unpriced: tuple[str, ...]) -> None:
        self._rate.setHidden(not unpriced)
        self.setFocusProxy(self.fields[RATE if unpriced else SERVICE])
        self._rate_note.setText(
            tr(
                "It is for these vehicles: {vehicles:some}. "
                "If you leave it empty, plans show km and no money.",
                vehicles=unpriced,
            )
            if unpriced
            else tr("Every vehicle has its cost per km. You can change it in the step before.")
        )
        clear(self._rough)
        for rates in usual.rough_rates(self._draft.tables):
            for rate, words in (
                (rates.van, tr("A van: about {rate:money}", rate=rates.van, currency=rates.currency)),
                (rates.lorry, tr("A lorry: about {rate:money}", rate=rates.lorry, currency=rates.currency)),
            ):
                offer = button(words, "link")
                offer.clicked.connect(partial(self._take_rate, rate, rates.currency))
                self._rough.addWidget(offer)

    def _take_rate(self, rate: float, currency: str) -> None:
        self._chosen[CURRENCY] = currency
        self.fields[RATE].setText(written(float(rate)))


def _field(name: str) -> QLineEdit:
    field = QLineEdit(written(usual.OFFERED.get(name, "")))
    field.setAccessibleName(title(name))
    field.setFixedWidth(FIELD_WIDTH)
    return field


def _question(words: str, answer: QWidget | QLayout, note: Label) -> QLayout:
    return column(Label(words, "strong"), answer, note, spacing=6)
