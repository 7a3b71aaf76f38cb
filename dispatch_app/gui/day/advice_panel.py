"""The selected order: why it goes the way it does, and its options side by side."""

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame

from dispatch_app.desk.views import particulars
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    column,
    filling,
    frame,
    link,
    row,
    scrolling,
    set_look,
)
from dispatch_app.model import Advice, Day, Decision, Option, Order
from dispatch_app.wording import Text, say, tr
from dispatch_app.wording.text import dotted

SCROLL_BAR_WIDTH = 16


class OptionCard(QFrame):
    def __init__(self, decision: Decision) -> None:
        super().__init__()
        self._decision = decision
        self.heading, self.price = Line(look="small"), Line(look="figure")
        self.note = Label(look="small", wrap=True)
        self.setLayout(column(self.heading, self.price, self.note, STRETCH, spacing=1, margins=(8, 6, 6, 6)))
        filling(self)

    def show_option(self, option: Option, price: str, *, chosen: bool) -> None:
        set_look(self, "chosen" if chosen else "option")
        label = say(self._decision.label)
        self.heading.setText(f"✓ {label}" if chosen else label)
        self.price.setText(price)
        self.note.setText(option.note)


class AdvicePanel(QFrame):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document = document
        self.title, self.decision = Line(look="strong"), Label(look="note")
        self.facts, self.reason = Label(look="small", wrap=True), Label(wrap=True)
        self.more = Label(look="small", wrap=True)
        for words in (self.facts, self.reason, self.more):
            filling(words)
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.cards = {decision: OptionCard(decision) for decision in particulars.OPTIONS}
        self.waiting_card = OptionCard(Decision.LATER)
        self._options = frame(row(*self.cards.values(), self.waiting_card, spacing=6))
        self.move_link, self.today_link = link(actions.choose_place), link(actions.go_today)
        heading = column(
            row(
                filling(self.title),
                self.move_link,
                self.today_link,
                link(actions.edit_order, tr("Edit…")),
                self.decision,
                spacing=4,
            ),
            self.facts,
            spacing=1,
        )
        parts = (heading, self.reason, self._options, self.more, STRETCH)
        self._content = frame(column(*parts, spacing=6, margins=(10, 8, 10, 8)))
        self.setLayout(column(scrolling(self._content), margins=(1, 1, 1, 1)))
        document.selection_changed.connect(self._show)
        self.hide()

    def sizeHint(self) -> QSize:
        # Measured as if the scroll bar stood there: once it does, the text wraps more and would keep it.
        return QSize(0, self._content.heightForWidth(self.width() - SCROLL_BAR_WIDTH) + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def _show(self) -> None:
        day, order = self._document.day, self._document.selected_order
        self.setVisible(order is not None)
        if day is None or order is None:
            return
        advice = self._document.advice_for(self._document.selection.order_id)
        self.title.setText(order.heading)
        self.facts.setText(particulars.facts(order, advice, day.settings.currency))
        self.reason.setText(_reason(order, advice, day))
        more = (
            particulars.chart_figures(advice) if advice else "",
            dotted(order.address, order.phone, order.notes),
            particulars.items(order),
        )
        self.more.setText("\n".join(filter(None, more)))
        self.more.setVisible(bool(self.more.text()))
        self.decision.setVisible(advice is not None)
        is_later = advice is not None and advice.decision is Decision.LATER
        self.move_link.setVisible(not is_later)
        self.today_link.setVisible(is_later)
        self._options.setVisible(advice is not None and particulars.had_a_choice(advice))
        if advice:
            self._show_options(advice, day)
        # The labels' new sizes reach the layouts only with the next events.
        QTimer.singleShot(0, self, self.updateGeometry)

    def _show_options(self, advice: Advice, day: Day) -> None:
        self.decision.setText(advice.decision.label)
        set_look(self.decision, "bad" if advice.decision is Decision.UNPLANNED else "note")
        for decision, option in particulars.options_of(advice).items():
            price = particulars.price_of(option, decision, day)
            self.cards[decision].show_option(option, price, chosen=decision is advice.decision)
        self.waiting_card.setVisible(advice.by_waiting is not None)
        if advice.by_waiting:
            waits = advice.decision is Decision.LATER
            self.waiting_card.show_option(
                advice.by_waiting, particulars.waiting_price(advice, day), chosen=waits
            )


def _reason(order: Order, advice: Advice | None, day: Day) -> Text:
    if advice:
        return advice.reason
    if date := order.later_date(day.date):
        return tr("This order is for {date:date}, so it is not planned with this day.", date=date)
    return tr("Click Plan today to see its three options priced.")
