"""Opens the dialogs for orders, rates and shifts. They need the reader, which is imported on first use."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dispatch_app.desk import work
from dispatch_app.desk.book import customers
from dispatch_app.desk.book.book import Change
from dispatch_app.desk.day import changes
from dispatch_app.desk.day.rates import remember_rates
from dispatch_app.desk.day.vehicles import usual_vehicle
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.document import Document
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.day_files import DayFiles
from dispatch_app.gui.tasks import Tasks
from dispatch_app.model import Firm, Order
from dispatch_app.store import FIRM_BOOK, Store
from dispatch_app.wording import Fact


class OrderEntry(QObject):
    def __init__(
        self,
        store: Store,
        document: Document,
        editor: Editor,
        files: DayFiles,
        roads: RoadsController,
        tasks: Tasks,
        window: QWidget,
    ) -> None:
        super().__init__(window)
        self._store, self._document, self._editor = store, document, editor
        self._roads, self._tasks, self._window = roads, tasks, window
        self._files = files
        document.booked.connect(self._learn)

    def add(self) -> None:
        self._with_firm(partial(self._open_form, None))

    def edit(self) -> None:
        if order := self._document.selected_order:
            self._with_firm(partial(self._open_form, order))

    def take_late(self) -> None:
        """With no plan there is nothing to price it against, so it is simply added."""
        self._with_firm(self._open_late)

    def type_rates(self) -> None:
        self._with_firm(self._open_rates)

    def change_shift(self, vehicle: str) -> None:
        self._with_firm(partial(self._open_shift, vehicle))

    def _with_firm(self, then: Callable[[Firm], None]) -> None:
        """After the changes that are under way, so that the dialog sees their orders."""
        self._tasks.run(
            partial(work.firm_of, self._store), lambda firm: self._editor.in_turn(partial(then, firm))
        )

    def _open_form(self, order: Order | None, firm: Firm) -> None:
        from dispatch_app.gui.orders.order_dialog import OrderDialog

        if self._document.day and self._editor.can_edit:
            dialog = OrderDialog(self._document.day, firm.customers, order, self._window)
            dialog.may_keep = self._document.book.name == FIRM_BOOK
            dialog.kept.connect(self._keep_for_customer)
            dialog.entered.connect(partial(self._keep, order))
            dialog.another_wanted.connect(self.add)
            dialog.open()

    def _open_late(self, firm: Firm) -> None:
        from dispatch_app.gui.orders.late_dialog import LateOrderDialog

        if self._editor.can_move:
            LateOrderDialog(self._document, firm.customers, self._roads, self._tasks, self._window).open()
        else:
            self._open_form(None, firm)

    def _open_rates(self, _firm: Firm) -> None:
        from dispatch_app.gui.orders.rates_dialog import RatesDialog

        if (day := self._document.day) and not day.is_priced and self._editor.can_edit:
            dialog = RatesDialog(day, self._window)
            dialog.entered.connect(self._keep_rates)
            dialog.open()

    def _open_shift(self, name: str, _firm: Firm) -> None:
        from dispatch_app.gui.orders.shift_dialog import ShiftDialog

        def keep(driver: str, start: float, end: float) -> None:
            edit = partial(changes.with_shift, name=name, driver=driver, start=start, end=end)
            self._editor.apply(Fact("book.shift", vehicle=name), edit)

        if state := self._document.state:
            vehicle = next(each for each in state.day.vehicles if each.name == name)
            dialog = ShiftDialog(vehicle, usual_vehicle(state, name), state.day.date, self._window)
            dialog.entered.connect(keep)
            dialog.open()

    def _keep_rates(self, rates: dict[str, float]) -> None:
        self._editor.apply(Fact("step.rates"), partial(changes.with_rates, rates=rates))
        if self._document.book.name == FIRM_BOOK:
            self._tasks.run(partial(remember_rates, self._store, rates), must_finish=True)

    def _keep(self, before: Order | None, order: Order) -> None:
        self._editor.keep_order(order, before.id if before else None)
        if before is None or _journey(before) != _journey(order):
            self._editor.in_turn(self._files.find_roads)

    def _keep_for_customer(self, order: Order, fields: list[str]) -> None:
        self._tasks.run(partial(customers.keep, self._store, order, fields), must_finish=True)

    def _learn(self, change: Change) -> None:
        if change.book == FIRM_BOOK and change.after.orders:
            self._tasks.run(partial(customers.learn, self._store, change.after), must_finish=True)


def _journey(order: Order) -> object:
    """A change in any of these may call for roads that the day lacks."""
    return order.place, order.address, order.postcode, order.position, order.not_before
