"""Dragging a stop, from and to any list, the timeline and the map, with the price shown before the drop.

Qt's own drag and drop hides the mouse from the window until the drop and cannot reach into the map's
page, so the drag follows the window's mouse events itself.
"""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QFrame, QWidget

from dispatch_app.desk.day import changes
from dispatch_app.desk.day.selection import Selection
from dispatch_app.desk.day.targets import Place
from dispatch_app.desk.views.effects import effect, is_gain
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.document import Document
from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, column, row, set_look
from dispatch_app.model import InputError
from dispatch_app.store import SavedDay
from dispatch_app.wording import Text, say, tr, trn

Answer = Callable[[Place | None], None]
TICK_MS = 40
TAG_WIDTH = 290
TAG_GAP = 18


class DropZone(Protocol):
    def point_at(self, at: QPoint, order_id: str, answer: Answer) -> None:
        """Mark the place at this point of the zone's widget, and answer with it, at once or later."""

    def point_away(self) -> None: ...


class Dragger(QObject):
    def __init__(self, document: Document, editor: Editor, tasks: Tasks, page: QWidget) -> None:
        super().__init__(page)
        self._document, self._editor, self._tasks, self._page = document, editor, tasks, page
        self._sources: dict[QObject, Callable[[QPoint], str | None]] = {}
        self._zones: dict[QWidget, DropZone] = {}
        self._overlays: list[QWidget] = []
        self._pressed: tuple[QPoint, str] | None = None
        self.order_id: str | None = None
        self._at, self._zone = QPoint(), self._zones.get(page)
        self._place: Place | None = None
        self._pricing = False
        self._tried: dict[tuple[str, Place], tuple[SavedDay, SavedDay]] = {}
        self.tag = _Tag(page)
        # A list scrolls on while the pointer rests at its edge.
        self._ticker = QTimer(self, interval=TICK_MS)
        self._ticker.timeout.connect(lambda: self._point(self._take_place))
        document.plan_changed.connect(self._end)

    def add_source(self, widget: QWidget, order_at: Callable[[QPoint], str | None]) -> None:
        self._sources[widget] = order_at
        widget.installEventFilter(self)

    def add_zone(self, widget: QWidget, zone: DropZone, *, only_while_dragging: bool = False) -> None:
        """Where zones overlap, the one added first counts."""
        self._zones[widget] = zone
        if only_while_dragging:
            self._overlays.append(widget)

    def begin(self, order_id: str) -> None:
        order, held = self._document.order(order_id), QApplication.mouseButtons() & Qt.MouseButton.LeftButton
        if self.order_id is not None or not (order and held and self._editor.can_move_order(order_id)):
            return
        self._document.select(Selection(order_id))
        self.order_id, self._place = order_id, None
        self.tag.begin(say(order.heading))
        for overlay in self._overlays:
            overlay.show()
        self._page.window().windowHandle().installEventFilter(self)
        QApplication.setOverrideCursor(Qt.CursorShape.ClosedHandCursor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched in self._sources:
            return isinstance(event, QMouseEvent) and self._watch_source(watched, event)
        return self.order_id is not None and self._follow(event)

    def _watch_source(self, source: QObject, event: QMouseEvent) -> bool:
        at = event.position().toPoint()
        if event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton:
            order_id = self._sources[source](at) if self._editor.can_move else None
            self._pressed = None if order_id is None else (at, order_id)
        elif event.type() == QEvent.Type.MouseMove and event.buttons() and self._pressed:
            if (at - self._pressed[0]).manhattanLength() >= QApplication.startDragDistance():
                self.begin(self._pressed[1])
            return True
        else:
            self._pressed = None
        return False

    def _follow(self, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent) and kind == QEvent.Type.MouseMove:
            self._at = event.globalPosition().toPoint()
            self.tag.follow(self._at)
            self._ticker.start()
            self._point(self._take_place)
            return True
        if isinstance(event, QMouseEvent) and kind == QEvent.Type.MouseButtonRelease:
            self._at = event.globalPosition().toPoint()
            if event.button() == Qt.MouseButton.LeftButton:
                self._point(partial(self._drop, self.order_id))
            self._end()
        elif kind == QEvent.Type.FocusOut or (
            isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        ):
            self._end()
        return False

    def _point(self, answer: Answer) -> None:
        inside = (w for w in self._zones if w.isVisible() and w.rect().contains(w.mapFromGlobal(self._at)))
        widget = next(inside, None)
        zone = self._zones[widget] if widget else None
        if self._zone and zone is not self._zone:
            self._zone.point_away()
        self._zone = zone
        if widget and zone and self.order_id is not None:
            zone.point_at(widget.mapFromGlobal(self._at), self.order_id, answer)
        else:
            answer(None)

    def _take_place(self, place: Place | None) -> None:
        if self.order_id is not None and place != self._place:
            self._place = place
            self.tag.show_place(place)
            self._price()

    def _price(self) -> None:
        """One place at a time: those that the pointer only crosses meanwhile are never priced."""
        state, order_id, place = self._document.state, self.order_id, self._place
        if self._pricing or state is None or order_id is None or place is None:
            return

        def priced(outcome: SavedDay | Exception) -> None:
            self._pricing = False
            if (order_id, place) != (self.order_id, self._place):
                self._price()
            elif isinstance(outcome, SavedDay):
                self._tried = {(order_id, place): (state, outcome)}
                self.tag.show_outcome(state, outcome)
            elif isinstance(outcome, InputError):
                self.tag.show_fault(outcome.said)
            else:
                raise outcome

        self._pricing = True
        self._tasks.run(partial(changes.moved, state, order_id, place), priced, on_error=priced)

    def _drop(self, order_id: str | None, place: Place | None) -> None:
        if order_id is not None and place:
            self._editor.move(order_id, place, self._tried.get((order_id, place)))

    def _end(self) -> None:
        if self.order_id is None:
            return
        self.order_id = self._pressed = None
        self._ticker.stop()
        self._page.window().windowHandle().removeEventFilter(self)
        QApplication.restoreOverrideCursor()
        for widget in (self.tag, *self._overlays):
            widget.hide()
        if self._zone:
            self._zone.point_away()


class _Tag(QFrame):
    """Travels with the pointer: what is dragged, where it would land, and what that would do."""

    def __init__(self, page: QWidget) -> None:
        super().__init__(page)
        self._page, self._at = page, QPoint()
        self.setProperty("look", "tag")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.title, self.place = Line(look="strong"), Line(look="small")
        self.effect, self.fault = Label(look="note"), Label(look="fault", wrap=True)
        parts = (self.title, self.place, row(self.effect, STRETCH), self.fault)
        self.setLayout(column(*parts, spacing=3, margins=(10, 6, 10, 8)))
        self.hide()

    def begin(self, label: str) -> None:
        self.title.setText(label)
        self.show_place(None)

    def follow(self, pointer: QPoint) -> None:
        self._at = self._page.mapFromGlobal(pointer)
        self._stand()
        self.show()
        self.raise_()

    def show_place(self, place: Place | None) -> None:
        self.place.setText(
            tr("To: {place}", place=place.words) if place else tr("Drop it on a circuit, or press Esc")
        )
        self.effect.hide()
        self.show_fault("")

    def show_outcome(self, before: SavedDay, after: SavedDay) -> None:
        if before.plan and after.plan:
            words = effect(before.plan, after.plan, before.day)
            self.effect.setText(words or tr("No change in cost"))
            set_look(self.effect, "good" if is_gain(before.plan, after.plan) else "note")
            self.effect.show()
            known = before.plan.broken_rules
            new = [rule for rule in after.plan.broken_rules if rule not in known]
            more = trn("{count} more rule is broken.", "{count} more rules are broken.", len(new) - 1)
            self.show_fault(f"{say(new[0])} {more}" if new[1:] else next(iter(new), ""))

    def show_fault(self, words: Text) -> None:
        self.fault.setText(words)
        self.fault.setVisible(bool(words))
        self._stand()

    def _stand(self) -> None:
        self.resize(TAG_WIDTH, max(self.heightForWidth(TAG_WIDTH), self.minimumSizeHint().height()))
        x, y = self._at.x() + TAG_GAP, self._at.y() + TAG_GAP
        if y + self.height() > self._page.height():
            y -= self.height() + 2 * TAG_GAP
        self.move(min(x, self._page.width() - TAG_WIDTH), y)
