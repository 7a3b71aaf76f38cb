"""The date with its arrows, the objective and effort, Plan today, and the ways out: Excel and paper."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QResizeEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QToolBar

from dispatch_app.gui.document import Document
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.gui.shell.planner import EFFORTS, Planner
from dispatch_app.gui.widgets.basics import (
    Line,
    action_button,
    choice,
    column,
    filling,
    frame,
    icon_button,
    row,
    tooltip,
)
from dispatch_app.model import Objective
from dispatch_app.wording import Text, say, text, tr, trn
from dispatch_app.wording.text import dotted

VALUE = Qt.ItemDataRole.UserRole
ROOM_FOR_TITLE = 190


class Toolbar(QToolBar):
    def __init__(
        self, document: Document, planner: Planner, roads: RoadsController, actions: Actions
    ) -> None:
        super().__init__(tr("Toolbar"))
        self._document, self._planner, self._actions = document, planner, actions
        self._roads = roads
        self.setMovable(False)
        self.setIconSize(QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self.title, self.subtitle = Line(look="strong"), Line(look="small")
        self.objective, self.effort = choice(tr("Objective")), choice(tr("Effort"))
        self._objectives = QStandardItemModel(self)
        self.objective.setModel(self._objectives)
        self.objective.setToolTip(
            tooltip(tr("Objective: which roads to take, and what each circuit keeps lowest"))
        )
        self.objective.setFixedWidth(
            max(self.fontMetrics().horizontalAdvance(say(o.label)) for o in Objective) + 44
        )
        self._offer_efforts()
        self.plan_button = action_button(actions.plan, "primary")
        self.plan_button.installEventFilter(self)

        for group in ((actions.open, actions.edit, actions.reload), (actions.undo, actions.redo)):
            self.addWidget(frame(row(*map(icon_button, group), spacing=0)))
            self.addSeparator()
        self._worded = [action_button(action) for action in (actions.compare, actions.export, actions.sheets)]
        self.previous, self.next = icon_button(actions.previous_day), icon_button(actions.next_day)
        self.addWidget(frame(row(self.previous, self.next, spacing=0)))
        self.addWidget(filling(frame(column(self.title, self.subtitle, spacing=0, margins=(2, 0, 8, 0)))))
        for widget in (self.objective, self.effort, self.plan_button, self._worded[0]):
            self.addWidget(widget)
        self.addSeparator()
        for button in self._worded[1:]:
            self.addWidget(button)

        self.objective.activated.connect(
            lambda: document.set_objective(Objective(self.objective.currentData()))
        )
        document.day_changed.connect(self._show_day)
        document.plan_changed.connect(self._show_objective)
        roads.settings_changed.connect(self._show_day)
        planner.state_changed.connect(self._show_state)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The second half of a double click on Plan today would land on Stop."""
        return event.type() == QEvent.Type.MouseButtonDblClick

    def resizeEvent(self, event: QResizeEvent) -> None:
        styles = Qt.ToolButtonStyle
        for button in self._worded:
            button.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
        # Where room is short the buttons give up their words, the driver sheets' last.
        for button in self._worded:
            if self.sizeHint().width() + ROOM_FOR_TITLE > self.width():
                button.setToolButtonStyle(styles.ToolButtonIconOnly)
        super().resizeEvent(event)

    def _offer_efforts(self) -> None:
        for number, (effort, (name, meaning)) in enumerate(EFFORTS.items()):
            self.effort.addItem(tr(name), effort)
            self.effort.setItemData(number, tooltip(tr(meaning)), Qt.ItemDataRole.ToolTipRole)
        self.effort.setCurrentIndex(self.effort.findData(self._planner.effort))
        self.effort.setToolTip(tooltip(tr("Effort: how long to search for a cheaper plan")))
        self.effort.currentIndexChanged.connect(self._choose_effort)

    def _choose_effort(self) -> None:
        self._planner.effort = self.effort.currentData()

    def _show_day(self) -> None:
        if (state := self._document.state) is None:
            return
        day, due = state.day, len(state.due_orders)
        self.title.setText(text.long_date(day.date))
        self.subtitle.setText(
            dotted(
                tr("Sample") if state.book else tr("Today") if day.date == self._document.book.today else "",
                trn("{count} order", "{count} orders", due),
                trn("{count} vehicle", "{count} vehicles", len(day.vehicles)),
            )
        )
        self._objectives.clear()
        for objective in Objective:
            self._objectives.appendRow(_objective_item(objective, self._roads.refusal(day, objective)))
        view = self.objective.view()
        view.setMinimumWidth(view.sizeHintForColumn(0) + 12)
        self._show_objective()

    def _show_objective(self) -> None:
        self.objective.setCurrentIndex(self.objective.findData(self._document.objective.value))

    def _show_state(self) -> None:
        running = self._planner.running
        self.objective.setEnabled(not running)
        self.effort.setEnabled(not running)
        self.plan_button.setMinimumWidth(self.plan_button.width() if running else 0)
        # A button that keeps its last action would sprout a menu.
        self.plan_button.removeAction(self.plan_button.defaultAction())
        self.plan_button.setDefaultAction(self._actions.stop if running else self._actions.plan)


def _objective_item(objective: Objective, refusal: Text) -> QStandardItem:
    label = say(objective.label)
    item = QStandardItem(f"{label} ({say(refusal)})" if refusal else label)
    item.setData(objective.value, VALUE)
    item.setEnabled(not refusal)
    return item
