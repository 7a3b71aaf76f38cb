"""The questions on what a km and an hour cost, how long a stop takes, second trips and drivers' hours."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QWidget

from dispatch_app.desk.master_data import usual
from dispatch_app.desk.master_data.draft import Draft
from dispatch_app.desk.master_data.tables import written
from dispatch_app.desk.master_data.usual import CURRENCY, HOURS, RATE, RELOAD, SERVICE, TRIPS, WAGE
from dispatch_app.gui.firm.pages import MARGINS, Page
from dispatch_app.gui.widgets.basics import STRETCH, Label, button, clear, column, frame, row, scrolling
from dispatch_app.wording import say, tr
from dispatch_app.workbook.cells import trimmed
from dispatch_app.workbook.fields import NONE, title

FIELD_WIDTH = 90


class UsualPage(Page):
    """What it offers becomes master data only when the planner goes on."""

    def __init__(self, draft: Draft, *, asks_for_rate: bool = True) -> None:
        super().__init__()
        self._draft, self._asks_for_rate = draft, asks_for_rate
        self._chosen: dict[str, str] = {}
        self._given: dict[str, str] = {}
        """The answers that the vehicles have been given, and which another answer replaces."""
        self.fields = {name: _field(name) for name in (RATE, WAGE, SERVICE, RELOAD)}
        self.goes_again = QCheckBox(tr("Yes, when it is back in time"))
        self.keeps_hours = QCheckBox(tr("Keep the legal breaks and hours of the EU"))
        self.goes_again.setChecked(True)
        self._rate_note, self._rough = Label("", "muted", wrap=True), row(spacing=6)
        reloading = frame(row(Label(tr("Minutes to load it again")), self.fields[RELOAD], STRETCH))
        self.goes_again.toggled.connect(reloading.setEnabled)
        self._rate = frame(row(self.fields[RATE], self._rough, STRETCH))
        self._questions = {
            RATE: _question(
                tr("What does one more km cost you in fuel and wear?"), self._rate, self._rate_note
            ),
            WAGE: _question(
                tr("What does a driver cost you an hour?"),
                row(self.fields[WAGE], STRETCH),
                tr("Leave it empty if the drivers are paid the same however long their day is."),
            ),
            SERVICE: _question(
                tr("How many minutes does a usual stop take?"),
                row(self.fields[SERVICE], STRETCH),
                tr("For parking, unloading and the signature. An order or a customer may have its own."),
            ),
            TRIPS: _question(
                tr("Does a vehicle go out again on the same day?"),
                row(self.goes_again, reloading, spacing=24),
            ),
            HOURS: _question(
                tr("When do the drivers rest?"),
                self.keeps_hours,
                tr(
                    "45 minutes after 4½ hours of driving or 6 of work. At most 9 hours of driving and 13 of "
                    "work a day, or 10 at night. Weekly limits are not counted, and for vans national rules "
                    "often apply."
                ),
            ),
        }
        questions = column(*self._questions.values(), STRETCH, spacing=16)
        self.setLayout(column(scrolling(frame(questions)), margins=MARGINS))
        draft.watch(self._follow)

    def answer(self) -> str:
        """Put the answers into the master data, or return what is wrong with one."""
        asked = {
            name: field for name, field in self.fields.items() if field.isVisible() and field.isEnabled()
        }
        answers = {name: trimmed(field.text()) for name, field in asked.items()}
        for name, typed in answers.items():
            if fault := typed and usual.fault(name, typed):
                asked[name].setFocus()
                return say(fault)
        answers[TRIPS] = "" if self.goes_again.isChecked() else "1"
        answers[HOURS] = "" if self.keeps_hours.isChecked() else NONE
        tables, self._given = usual.answered(self._draft.tables, answers | self._chosen, self._given), answers
        self._draft.set_tables(tables)
        return ""

    def _follow(self) -> None:
        tables = self._draft.tables
        if (service := usual.setting(tables, SERVICE)) != "":
            self.fields[SERVICE].setText(written(service))
        self.keeps_hours.setChecked(usual.keeps_hours(tables))
        for name in (WAGE, TRIPS):
            self._questions[name].setHidden(not usual.lacking(tables, name, self._given.get(name, "")))
        self._questions[RATE].setHidden(not self._asks_for_rate)
        self._ask_for_rate(tuple(usual.lacking(tables, RATE).values()) if self._asks_for_rate else ())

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


def _question(words: str, answer: QWidget | QLayout, note: Label | str = "") -> QWidget:
    notes = [Label(note, "muted", wrap=True) if isinstance(note, str) else note] if note else []
    return frame(column(Label(words, "strong"), answer, *notes, spacing=5))
