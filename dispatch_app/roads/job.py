"""Progress, Cancel and failure of a long piece of work."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from dispatch_app.model import InputError
from dispatch_app.wording import Fact


class RoadError(InputError):
    """The route planner gave no answer; the message says why, and never holds a key."""


class Cancelled(Exception):
    """The planner pressed Cancel. What was fetched until then is kept."""


@dataclass(frozen=True)
class Job:
    on_progress: Callable[[Fact, float], None] = lambda stage, share: None
    """Takes a fact for the planner, and the share of the work that is done."""
    stop: threading.Event = field(default_factory=threading.Event)

    def report(self, stage: Fact, share: float) -> None:
        self.wait(0)
        self.on_progress(stage, share)

    def wait(self, seconds: float) -> None:
        if self.stop.wait(max(seconds, 0)):
            raise Cancelled

    def part(self, begins: float, ends: float) -> "Job":
        """The same job, for a step that takes this stretch of the progress bar."""
        return replace(
            self, on_progress=lambda stage, share: self.on_progress(stage, begins + share * (ends - begins))
        )
