"""Keeps the open day and the route planner in step: road shapes for the map, and checked addresses."""

from functools import partial

from PySide6.QtCore import QObject

from dispatch_app.desk.day import changes
from dispatch_app.gui.adjusting.editor import Editor
from dispatch_app.gui.document import Document
from dispatch_app.gui.roads import RoadsController
from dispatch_app.gui.shell.actions import Actions
from dispatch_app.model import Day
from dispatch_app.wording import Fact


class DayRoads(QObject):
    def __init__(
        self, document: Document, editor: Editor, roads: RoadsController, actions: Actions, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._editor, self._roads, self._review = document, editor, roads, actions.addresses
        actions.route_planner.triggered.connect(roads.open_settings)
        actions.addresses.triggered.connect(self._review_addresses)
        document.opened.connect(roads.cancel)
        document.plan_changed.connect(self._follow_plan)
        roads.settings_changed.connect(self._follow_plan)
        self._follow_plan()

    def _follow_plan(self) -> None:
        day = self._document.drawn_day
        self._review.setEnabled(day is not None and self._roads.can_review(day))
        if day:
            self._roads.add_scenery(
                day, self._document.plan, lambda drawn: self._document.set_scenery(drawn.scenery)
            )

    def _review_addresses(self) -> None:
        document = self._document
        if document.day:
            objective = document.plan.objective if document.plan else document.objective
            self._roads.review_addresses(document.day, objective, self._adopt)

    def _adopt(self, day: Day) -> None:
        self._editor.apply(Fact("step.addresses"), partial(changes.with_day, day=day))
