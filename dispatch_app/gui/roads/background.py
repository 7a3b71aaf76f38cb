"""One job at a time in the background, with its progress on a bar."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFrame, QProgressBar, QWidget

from dispatch_app.gui.tasks import Tasks
from dispatch_app.gui.widgets.basics import STRETCH, Label, Line, button, column, row, set_look
from dispatch_app.roads import Job
from dispatch_app.wording import Fact, Text, tr

Result = TypeVar("Result")
STEPS = 1000


class Errand:
    """Cancel takes effect at once: a request that is under way ends in its thread, unheard."""

    def __init__(self, tasks: Tasks) -> None:
        self._tasks = tasks
        self._job: Job | None = None

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(
        self,
        work: Callable[[Job], Result],
        on_done: Callable[[Result], object],
        on_error: Callable[[Exception], object],
        on_progress: Callable[[str, float], object] = lambda stage, share: None,
    ) -> None:
        def deliver(call: Callable[..., object], *arguments: object, ends: bool = True) -> None:
            if job is self._job:
                self._job = None if ends else job
                call(*arguments)

        self.cancel()
        job = self._job = Job(
            lambda *news: self._tasks.post(partial(deliver, on_progress, *news, ends=False))
        )
        self._tasks.run(partial(work, job), partial(deliver, on_done), on_error=partial(deliver, on_error))

    def cancel(self) -> None:
        if self._job:
            self._job.stop.set()
        self._job = None


class ProgressLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.stage, self.bar = Line(look="muted"), QProgressBar()
        self.bar.setTextVisible(False)
        self.bar.setRange(0, STEPS)
        self.setLayout(column(self.stage, self.bar, spacing=6))

    def show_progress(self, stage: Text, share: float) -> None:
        self.stage.setText(stage)
        self.bar.setValue(round(share * STEPS))


class Outcome(QFrame):
    """How a job went, in a coloured box that is there only while it has something to say."""

    def __init__(self) -> None:
        super().__init__()
        self._words = Label(wrap=True)
        self._words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(column(self._words, margins=(10, 8, 10, 8)))

    def text(self) -> str:
        return self._words.text()

    def tell(self, words: str, look: str) -> None:
        self._words.setText(words)
        self.setVisible(bool(words))
        set_look(self, look)


class ProgressDialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Dispatch")
        self.progress, self.cancel = ProgressLine(), button(tr("Cancel"))
        self.progress.show_progress(Fact("stage.getting_ready"), 0)
        self.cancel.clicked.connect(self.reject)
        parts = Label(title, "title"), self.progress, row(STRETCH, self.cancel)
        self.setLayout(column(*parts, spacing=14, margins=(20, 20, 20, 16)))
        self.setMinimumWidth(460)
