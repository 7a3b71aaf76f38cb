"""The plan's totals; while a plan is being made, how far it has come."""

import time
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QProgressBar, QStackedLayout

from dispatch_app.desk.views.effects import effect, is_gain
from dispatch_app.desk.views.totals import TOTALS, caption, figures
from dispatch_app.gui.document import Document
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.widgets.basics import (
    STRETCH,
    Label,
    Line,
    button,
    column,
    filling,
    frame,
    row,
    set_look,
    tooltip,
)
from dispatch_app.model.day import ESTIMATE_NOTE
from dispatch_app.wording import Fact, tr, trn
from dispatch_app.wording.text import dotted

if TYPE_CHECKING:
    from dispatch_app.planning import Progress

PROGRESS_STEPS = 1000


class TotalsBar(QFrame):
    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._document, self._planner = document, planner
        self.figures = {name: Line(look="figure") for name in TOTALS}
        self.caption = Line(look="small")
        self.rate_link = button(tr("Set the cost per km…"), "link")
        self.proved, self.stopped = Label(tr("✓ Proved cheapest"), "good"), Label(tr("Stopped early"), "note")

        self.stopped.setToolTip(
            tooltip(tr("The best plan found before Stop. A full search may find a cheaper one."))
        )
        self.change = Label(look="note")
        self.change.setToolTip(tooltip(tr("What the last change did to the plan")))
        self.estimate = Label(tr("Estimated distances"), "doubt")
        self.estimate.setToolTip(tooltip(ESTIMATE_NOTE))
        self.stage, self.best = Line(look="strong"), Label()
        self.progress = QProgressBar(textVisible=False, maximum=PROGRESS_STEPS)
        # Ticking seconds are the sign of life. An animated bar would redraw the map too, and slow the search.
        self.elapsed, self._started = Label(look="muted"), 0.0
        self._ticker = QTimer(self, interval=1000)
        self._ticker.timeout.connect(self._show_elapsed)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._totals_page())
        waiting = (
            STRETCH,
            row(filling(self.stage), self.best, self.elapsed, spacing=16),
            self.progress,
            STRETCH,
        )
        self._pages.addWidget(frame(column(*waiting, margins=(14, 7, 14, 7))))

        document.plan_changed.connect(self._show_totals)
        planner.state_changed.connect(self._show_state)
        planner.progressed.connect(self._show_progress)

    def _totals_page(self) -> QFrame:
        tiles = row(spacing=6)
        for name, figure in self.figures.items():
            tiles.addLayout(column(Line(tr(name), "small"), figure, spacing=0))
            tiles.addStretch(1)
        for chip in (self.proved, self.stopped):
            self.caption.setMinimumHeight(chip.sizeHint().height() + 2)
        footer = row(
            self.change, filling(self.caption), self.rate_link, self.estimate, self.stopped, self.proved
        )
        return frame(column(tiles, footer, spacing=3, margins=(14, 7, 10, 5)))

    def _show_totals(self) -> None:
        day, plan = self._document.day, self._document.plan
        state, before = self._document.state, self._document.plan_before
        for figure, (value, tip) in zip(self.figures.values(), figures(day, plan), strict=True):
            figure.setText(value)
            figure.setToolTip(tooltip(tip))
        self.proved.setText(tr("✓ Proved cheapest") if day and day.is_priced else tr("✓ Proved best"))
        covers = tr("No other choice of vehicles, circuits and carrier costs less.")
        self.proved.setToolTip(tooltip(Fact("waiting.proof") if plan and plan.outlooks else covers))
        self.proved.setVisible(bool(plan and plan.proven_optimal))
        self.stopped.setVisible(bool(state and plan and state.stopped_early and not plan.proven_optimal))
        self.estimate.setVisible(bool(day and plan and day.rests_on_estimate(plan.objective)))
        self.change.setText(effect(before, plan, day))
        self.change.setVisible(bool(self.change.text()))
        set_look(self.change, "good" if before and plan and is_gain(before, plan) else "note")
        self.caption.setText(caption(day, plan, self._document.objective) if day else "")
        self.rate_link.setVisible(bool(day and not day.is_priced))

    def _show_state(self) -> None:
        if self._planner.stopping:
            self.stage.setText(tr("Stopping, and keeping the best plan"))
        elif self._planner.running:
            self.stage.setText(tr("Getting the planner ready"))
            self.best.clear()
            self.progress.setValue(0)
            self._started = time.monotonic()
            self._show_elapsed()
            self._ticker.start()
        else:
            self._ticker.stop()
        self._pages.setCurrentIndex(int(self._planner.running))

    def _show_elapsed(self) -> None:
        self.elapsed.setText(tr("{seconds:n0} s", seconds=time.monotonic() - self._started))

    def _show_progress(self, progress: "Progress") -> None:
        if not self._planner.stopping:
            self.stage.setText(progress.stage)
        self.progress.setValue(round(progress.share * PROGRESS_STEPS))
        day, left = self._document.day, progress.unplanned_orders
        if day and progress.best_cost is not None:
            best = tr("Best so far: {cost:money}", cost=progress.best_cost, currency=day.settings.currency)
            unplanned = trn("{count} order unplanned", "{count} orders unplanned", left)
            self.best.setText(dotted(best if day.is_priced else "", unplanned if left else ""))
