"""The form for one order. Naming a known customer fills in all that is usual for them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, QStringListModel, Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QGridLayout, QLayout, QLineEdit, QWidget

from dispatch_app.desk.orders import fields
from dispatch_app.desk.orders.customers import Customers, for_goods_of
from dispatch_app.desk.orders.fields import FieldError
from dispatch_app.desk.views import particulars
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, choice, column, frame, row, set_look
from dispatch_app.model import Customer, Day, Order
from dispatch_app.wording import Fact, Text, mark, say, tr
from dispatch_app.wording.folding import folded
from dispatch_app.wording.text import dotted
from dispatch_app.workbook.fields import ORDERS, Field, title

# Each row's fields, with the columns that they take of twelve.
FIRST_ROW = {"Customer": 6, "Weight kg": 2, "Window": 4}
MORE_ROWS = (
    {"Name": 4, "Address": 6, "Postcode": 2},
    {"Order": 2, "Volume m3": 2, "Pallets": 2, "Service min": 2, "Latitude": 2, "Longitude": 2},
    {"Delivery": 4, "Vehicle": 4, "Needs": 4},
    {"Phone": 4, "Notes": 8},
)
RARE_WIDTH, RARE_IN_A_ROW = 2, 6
CAPTIONS = {"Order": mark("Order number"), "Vehicle": mark("Pinned to"), "Delivery": mark("Goes by")}
"""Where they are not the workbook's own."""
HINTS = {
    "Customer": mark("Name or number"),
    "Window": mark("Any time, or such as 8-12"),
    "Needs": mark("Such as: tail lift"),
    "Days": mark("Mon, Thu"),
    "Opening hours": mark("Mon-Fri 8-16"),
}
NO_CUSTOMER = Order(id="", customer="")


class OrderForm(QWidget):
    changed = Signal()

    def __init__(self, day: Day, stored_customers: Iterable[Customer], order: Order) -> None:
        """`order` is the one to edit, or a new one with no customer."""
        super().__init__()
        stored = tuple(stored_customers)
        self._customers = Customers(day, stored)
        self._taken = [each.id for each in day.orders if each.id != order.id]
        self._features = {feature for vehicle in day.vehicles for feature in vehicle.features}
        self._depot, self._original = day.settings.depot, order
        self._shown, self._day = order, day
        self.boxes: dict[str, QLineEdit | QComboBox] = {
            "Delivery": _choices(fields.deliveries(day)),
            "Vehicle": _choices({"": tr("Any vehicle"), **{v.name: v.name for v in day.vehicles}}),
        }
        self.customer = QLineEdit(self._customers.entry(order))
        self.boxes["Customer"] = self.customer
        self.about, self.items = Line(look="small"), Line(look="small")
        self._more_rules = button(tr("More rules"), "link")
        self._more_rules.setToolTip(
            tr("Dates, opening hours, cash, collections, dangerous goods, priority and splitting")
        )
        self._more_rules.clicked.connect(self.show_all_rules)
        self._rare = self._grid([])
        self._adr_note = Label(tr("Dispatch adds up your ADR points and does not classify goods."), "small")
        first = self._grid([FIRST_ROW])
        self.more = frame(
            column(
                self._grid(MORE_ROWS), self._rare, row(self._more_rules, STRETCH, self._adr_note), spacing=9
            )
        )
        self.setLayout(column(first, self.about, self.more, self.items, spacing=6))
        self._suggestions = QStringListModel(self)
        completer = QCompleter(self._suggestions, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.customer.setCompleter(completer)
        self._list = completer.popup()
        completer.activated.connect(self._take_suggestion)
        self._write(fields.texts_of(order))
        self._describe()
        self.customer.textEdited.connect(self._suggest)
        self.customer.textChanged.connect(self._take_customer)
        for box in self.boxes.values():
            self._watch(box)
        self._found = {pin.position for pin in day.fetched.pins if not pin.stated} if day.fetched else set()
        for name in ("Address", "Postcode"):
            box = self.boxes[name]
            assert isinstance(box, QLineEdit)
            box.textEdited.connect(self._forget_position)
        self._show_rules(fields.rare_fields(day, stored))
        self.setFocusProxy(self.customer)

    def show_all_rules(self) -> None:
        first_new = next(name for name in fields.RARE if name not in self.boxes)
        self._show_rules(fields.RARE)
        self.boxes[first_new].setFocus()

    def _show_rules(self, names: Sequence[str]) -> None:
        """Those that are shown already keep their places."""
        shown = [name for name in self.boxes if name in fields.RARE]
        texts, new = self._texts(), [name for name in names if name not in shown]
        for number, name in enumerate(new, len(shown)):
            line, place = divmod(number, RARE_IN_A_ROW)
            self.boxes[name] = _box_for(ORDERS[name])
            self._rare.addLayout(self._captioned(name), line, place * RARE_WIDTH, 1, RARE_WIDTH)
            self._write({name: texts[name]})
            self._watch(self.boxes[name])
        self._adr_note.setHidden("ADR points" not in self.boxes)
        self._more_rules.setHidden(len(shown) + len(new) == len(fields.RARE))
        usual = (name for names in (FIRST_ROW, *MORE_ROWS) for name in names)
        for name, following in pairwise((*usual, *shown, *new)):
            self.setTabOrder(self.boxes[name], self.boxes[following])

    def _watch(self, box: QLineEdit | QComboBox) -> None:
        (box.textChanged if isinstance(box, QLineEdit) else box.currentIndexChanged).connect(self._edited)

    @property
    def is_known(self) -> bool:
        return bool(self._shown.customer)

    def order(self) -> Order:
        """Raises FieldError, and marks the field at fault unless it is merely empty."""
        try:
            return self._read()
        except FieldError as error:
            self._show_rules([error.field] if error.field in fields.RARE else [])
            if error.field != "Customer":
                set_look(self.boxes[error.field], "wrong")
            raise

    def _read(self) -> Order:
        customer = self._shown.customer or " ".join(self.customer.text().split())
        if not customer:
            raise FieldError("Customer", Fact("desk.no_customer"))
        if customer.casefold() == self._depot.casefold() and not self.is_known:
            raise FieldError("Customer", Fact("desk.is_depot", customer=customer))
        order = fields.order_of(customer, self._texts(), self._shown, self._taken, self._features)
        if order.service_assumed:
            order = order.with_usual_service(self._day.settings)
        if order.cash_currency != self._original.cash_currency:
            order = fields.with_currency(order, self._day.settings)
        if self._customers.is_in_doubt(order):
            raise FieldError("Customer", Fact("desk.which_place"))
        named = order if self.is_known else replace(order, name=order.name or customer)
        return self._customers.placed(named, self._original)

    def _grid(self, rows: Iterable[dict[str, int]]) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(9)
        grid.setContentsMargins(0, 0, 0, 0)
        for number, names in enumerate(rows):
            left = 0
            for name, width in names.items():
                grid.addLayout(self._captioned(name), number, left, 1, width)
                left += width
        for each in range(12):
            grid.setColumnStretch(each, 1)
        return grid

    def _captioned(self, name: str) -> QLayout:
        box = self.boxes.get(name) or self.boxes.setdefault(name, QLineEdit())
        box.setAccessibleName(tr(CAPTIONS[name]) if name in CAPTIONS else title(name))
        box.setMinimumWidth(40)
        box.setPlaceholderText(tr(HINTS[name]) if name in HINTS else "")
        box.setToolTip(tr(ORDERS[name].note) if name in fields.RARE else "")
        return column(Label(box.accessibleName(), "small"), box, spacing=2)

    def _texts(self) -> dict[str, str]:
        """A field that the form does not show stays as it is."""
        return fields.texts_of(self._shown) | {
            name: box.text() if isinstance(box, QLineEdit) else box.currentData()
            for name, box in self.boxes.items()
        }

    def _write(self, texts: dict[str, str]) -> None:
        for name, words in texts.items():
            box = self.boxes.get(name)
            if isinstance(box, QLineEdit):
                box.setText(words)
                box.setCursorPosition(0)
            elif box:
                box.setCurrentIndex(max(0, box.findData(words, flags=Qt.MatchFlag.MatchExactly)))

    def _suggest(self, typed: str) -> None:
        """Every word must occur, whatever the accents and letter case."""
        words = folded(typed).split()
        found = [each for each in self._customers.entries if all(word in folded(each) for word in words)]
        exact = self._customers.find(typed)
        first = self._customers.entry(exact) if exact else None
        self._suggestions.setStringList(sorted(found, key=lambda each: each != first))
        QTimer.singleShot(0, self, self._mark_first_suggestion)

    def _mark_first_suggestion(self) -> None:
        """So that Enter takes it. Unblocked, marking it would overwrite what is being typed."""
        if self._list and self._list.isVisible():
            with QSignalBlocker(self._list.selectionModel()):
                self._list.setCurrentIndex(self._list.model().index(0, 0))
            self._list.viewport().update()

    def _take_suggestion(self, chosen: str) -> None:
        self.customer.setText(chosen)
        self.boxes["Weight kg"].setFocus()

    def _take_customer(self, typed: str) -> None:
        """Fields that still hold the last customer's usual values get this one's; what was typed stays."""
        original = self._original
        usual = self._customers.find(typed) or NO_CUSTOMER
        if typed == self._customers.entry(original) or (usual.customer and usual.place == original.place):
            usual = original
        else:
            usual = for_goods_of(usual, original, self._day)
        before, now, texts = fields.texts_of(self._shown), self._texts(), fields.texts_of(usual)
        self._shown = usual
        self._write({name: words for name, words in texts.items() if now[name] == before[name] != words})

    def _forget_position(self) -> None:
        """Looked-up coordinates do not hold for another address, nor do a customer's usual ones."""
        position = self._shown.position
        if position and (position in self._found or position != self._original.position):
            self._write({"Latitude": "", "Longitude": ""})

    def _edited(self) -> None:
        for box in self.boxes.values():
            set_look(box, "")
        self._describe()
        self.changed.emit()

    def _describe(self) -> None:
        self.about.setText(self._description())
        self.items.setText(particulars.items(self._shown))
        self.items.setVisible(bool(self._shown.items))

    def _description(self) -> Text:
        usual, typed = self._shown, self._texts()
        if not self.is_known:
            return tr("Not a known customer: pick one from the list, or give an address.") * bool(
                typed["Customer"]
            )
        if self._customers.is_in_doubt(replace(usual, address=typed["Address"], postcode=typed["Postcode"])):
            return Fact("desk.which_place")
        if usual.address and typed["Address"] != usual.address:
            if typed["Latitude"] and typed["Latitude"] == fields.texts_of(usual)["Latitude"]:
                return tr("The coordinates decide where it goes. Clear them if the place has changed.")
            return tr("Another address is another place, with a stop of its own.")
        return dotted(
            f"✓ {say(usual.heading)}",
            usual.address,
            tr("{minutes:duration} at the stop", minutes=usual.service_min)
            if usual.service_min and not any(usual.handling)
            else "",
            tr("pinned to {vehicle}", vehicle=usual.pinned_to) if usual.pinned_to else "",
        )


def _box_for(field: Field) -> QLineEdit | QComboBox:
    """A field's first choice is what an empty cell means."""
    if not field.offered:
        return QLineEdit()
    usual, *others = field.offered
    return _choices({"": title(usual), **{other: title(other) for other in others}})


def _choices(options: dict[str, str]) -> QComboBox:
    box = choice("")
    for value, words in options.items():
        box.addItem(words, value)
    return box
