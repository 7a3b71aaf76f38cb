"""A late order: three answers as the planner types, and one click to accept one."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QFrame, QLayout, QWidget

from dispatch_app.desk.day import changes, engine, targets
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.orders.fields import FieldError, free_id
from dispatch_app.desk.views import particulars
from dispatch_app.desk.views.effects import signed_km, signed_money
from dispatch_app.gui.document import Document
from dispatch_app.gui.orders.form import OrderForm
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, column, filling, row, set_look
from dispatch_app.model import Advice, Customer, Day, Decision, InputError, Option, Order, Plan
from dispatch_app.planning.rules.offers import misses_windows
from dispatch_app.wording import Fact, Text, mark, say, tr, trc
from dispatch_app.wording.text import dotted

if TYPE_CHECKING:
    from dispatch_app.planning.editing.edits import Quote

WIDTH = 880
TYPING_PAUSE_MS = 120
CARD_HEIGHT = 178
HEADINGS = {
    Decision.CIRCUIT: mark("Best insertion"),
    Decision.DEDICATED: mark("Dedicated trip"),
    Decision.CARRIER: mark("By carrier"),
}


class AnswerCard(QFrame):
    def __init__(self, heading: str) -> None:
        super().__init__()
        self.cheapest, self.price = Label(tr("Cheapest"), "good"), Line(look="price")
        self.facts, self.note = Label(look="strong", wrap=True), Label(look="small", wrap=True)
        self.accept = button(tr("Accept"))
        self.accept.setAccessibleName(tr("Accept: {answer}", answer=heading))
        title = Label(heading, "muted")
        title.setMinimumHeight(self.cheapest.sizeHint().height() + 2)
        parts = (row(title, STRETCH, self.cheapest), self.price, self.facts, self.note, STRETCH, self.accept)
        self.setLayout(column(*parts, spacing=3, margins=(12, 10, 12, 12)))
        self.setMinimumHeight(CARD_HEIGHT)
        filling(self)

    def say(self, price: str = "", facts: str = "", note: Text = "", *, cheapest: bool = False) -> None:
        self.price.setText(price or "–")
        self.facts.setText(facts)
        self.facts.setVisible(bool(facts))
        said = say(note)
        self.note.setText(said[:1].upper() + said[1:])
        self.cheapest.setVisible(cheapest)
        self.accept.setEnabled(bool(price))
        set_look(self, "chosen" if cheapest else "offer")
        set_look(self.accept, "primary" if cheapest else "")


class LateOrderDialog(QDialog):
    def __init__(
        self,
        document: Document,
        customers: Iterable[Customer],
        roads: RoadsController,
        tasks: Tasks,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("A late order"))
        assert document.state and document.plan
        self._document, self._roads, self._tasks = document, roads, tasks
        self._state, self._plan = document.state, document.plan
        self._day = self._state.day
        """Without the late order, but with the roads to it once they have been found."""
        self._located: dict[str, Order] = {}
        self._question = 0
        self.quote: Quote | None = None
        order_id = free_id(trc("before an order number", "Late"), [order.id for order in self._day.orders])
        self.form = OrderForm(self._day, customers, Order(id=order_id, customer=""))
        self.cards = {decision: AnswerCard(tr(heading)) for decision, heading in HEADINGS.items()}
        self.message, self.find_roads = Label(wrap=True), button(tr("Find the roads"), "primary")
        self._more = button(tr("More details"), "link")
        self._pause = QTimer(self, singleShot=True, interval=TYPING_PAUSE_MS)
        self._lay_out()

        self._pause.timeout.connect(self._ask)
        self.form.changed.connect(self._wait_for_a_pause)
        self._more.clicked.connect(lambda: self._show_more(self.form.more.isHidden()))
        self.find_roads.clicked.connect(self._find_roads)
        self.finished.connect(self._withdraw)
        for decision, card in self.cards.items():
            card.accept.clicked.connect(partial(self._accept, decision))
        self._ask()

    def _lay_out(self) -> None:
        close = button(tr("Close"))
        close.clicked.connect(self.reject)
        self.message.setMinimumHeight(2 * self.fontMetrics().height() + 4)
        footer = row(filling(self.message), self._more, self.find_roads, close)
        layout = column(
            self.form, row(*self.cards.values(), spacing=10), footer, spacing=12, margins=(20, 18, 20, 14)
        )
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        self.form.setFixedWidth(WIDTH - 40)
        self._show_more(False)
        self.form.setFocus()

    def _show_more(self, shown: bool) -> None:
        self.form.more.setVisible(shown)
        self._more.setText(tr("Fewer details") if shown else tr("More details"))

    def _withdraw(self) -> None:
        """No answer may be accepted for anything but what the form says now."""
        self._question += 1
        self._pause.stop()
        self.quote = None
        for card in self.cards.values():
            card.accept.setEnabled(False)

    def _wait_for_a_pause(self) -> None:
        self._withdraw()
        self._pause.start()

    def _ask(self) -> None:
        self._withdraw()
        self.find_roads.hide()
        try:
            order = self._order()
        except FieldError as error:
            self._say(error.said, wrong=error.field != "Customer")
            return
        if order.later_date(self._day.date):
            self._say(tr("This order is for a later day. Add it in the Orders tab."))
        elif not any((*order.load, *order.collect)):
            self._say(tr("Type the weight."))
        elif not self._has_roads(order) and order.place not in self._located:
            self._ask_for_roads(order)
        else:
            self.message.setText(tr("Working it out…"))
            quoting = partial(
                engine.quote, self._day, self._plan, order, self._state.locked, self._state.locked_trips
            )
            answer = partial(self._answer, self._question)
            self._tasks.run(quoting, answer, on_error=answer)

    def _order(self) -> Order:
        order = self.form.order()
        found = self._located.get(order.place)
        if found and (found.address, found.postcode) != (order.address, order.postcode):
            # The roads that were found lead to another address.
            self._day, self._located = self._state.day, {}
            return order
        return replace(order, position=order.position or found.position) if found else order

    def _has_roads(self, order: Order) -> bool:
        return order.place in self._day.matrices[self._plan.objective.km_sheet]

    def _ask_for_roads(self, order: Order) -> None:
        if order.address or order.position:
            self._say(tr("Today’s distances do not include {customer} yet.", customer=order.label))
            self.find_roads.show()
        else:
            self._say(tr("Give this customer’s address, so that the roads can be found."))
            self._show_more(True)

    def _find_roads(self) -> None:
        order, day = self._order(), self._day

        def found(completed: Day) -> None:
            self._located[order.place] = next(o for o in completed.orders if o.id == order.id)
            self._day = replace(completed, orders=tuple(o for o in completed.orders if o.id != order.id))
            self._ask()

        self._roads.complete(replace(day, orders=(*day.orders, order)), self._plan.objective, found)

    def _say(self, message: str, *, wrong: bool = False) -> None:
        self.message.setText(message)
        set_look(self.message, "fault" if wrong else "")
        for card in self.cards.values():
            card.say()

    def _answer(self, question: int, quote: "Quote | Exception") -> None:
        if question != self._question:
            return
        if isinstance(quote, InputError):
            self._say(quote.said, wrong=True)
            return
        if isinstance(quote, Exception):
            raise quote
        self.quote, advice = quote, quote.advice
        costs = {decision: plan.totals.cost for decision, plan in quote.plans.items() if decision in HEADINGS}
        self._say(particulars.late_verdict(advice, possible=bool(costs)))
        for decision, option in particulars.options_of(advice).items():
            if decision in costs:
                plan = quote.plans[decision]
                cheapest = option.cost is not None and decision is min(costs, key=costs.__getitem__)
                # A dedicated trip's note is only its vehicle, which the facts name already.
                note = "" if decision is Decision.DEDICATED else option.note
                price, facts = self._price(plan, decision, option), self._facts(plan, advice)
                self.cards[decision].say(price, facts, note, cheapest=cheapest)
            else:
                self.cards[decision].say(note=option.note)

    def _price(self, plan: Plan, decision: Decision, option: Option) -> str:
        if option.cost is None:
            return tr("No price")
        if self._day.is_priced or decision is Decision.CARRIER:
            return signed_money(plan.totals.cost - self._plan.totals.cost, self._document.currency)
        return signed_km(plan.totals.km - self._plan.totals.km)

    def _facts(self, plan: Plan, advice: Advice) -> str:
        order_id = self._order().id
        lines = [
            dotted(say(circuit.label), tr("arrives {time:clock}", time=stop.start))
            for circuit in plan.circuits
            for stop in circuit.stops
            if stop.consignment.holds(order_id)
        ]
        if not lines:
            is_missed = misses_windows(self._day, advice.consignment, advice.offer)
            return tr("Does not keep the window") if is_missed else ""
        if self._day.is_priced:
            extra_km = round(plan.totals.km - self._plan.totals.km, 1)
            lines.append(signed_km(extra_km) if extra_km else tr("No extra km"))
        return "\n".join(lines)

    def _accept(self, decision: Decision, _checked: bool = False) -> None:
        quote, state, order = self.quote, self._state, self._order()
        if quote is None:
            return
        self.accept()
        after = changes.with_plan(replace(state, day=quote.day), quote.plans[decision])
        place = targets.place_of(quote.plans[decision], order.id)
        self._document.change(Fact("step.add_late", customer=order.label, place=place.words), after)
        self._document.select(Selection(order.id))
