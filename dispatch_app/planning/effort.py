"""How long planning may take, and how it reports on the way."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from dispatch_app.wording import Fact


class Effort(StrEnum):
    QUICK = "quick"
    NORMAL = "normal"
    THOROUGH = "thorough"


EFFORT_FACTOR = {Effort.QUICK: 0.15, Effort.NORMAL: 1.0, Effort.THOROUGH: 10.0}


@dataclass(frozen=True)
class Progress:
    stage: Fact
    """A fact of the family `stage`."""
    share: float
    best_cost: float | None = None
    unplanned_orders: int = 0


@dataclass(frozen=True)
class Budget:
    """Work is counted in steps, scaled by `factor`, unless there is a deadline on the monotonic clock."""

    factor: float = 1.0
    deadline: float | None = None
    stop: threading.Event = field(default_factory=threading.Event)
    report: Callable[[Progress], None] = lambda progress: None

    @property
    def seconds_left(self) -> float | None:
        return None if self.deadline is None else max(self.deadline - time.monotonic(), 0.0)

    @property
    def spent(self) -> bool:
        return self.stop.is_set() or self.seconds_left == 0

    def part(self, share: float) -> "Budget":
        """The same budget with only this share of the time that is left."""
        left = self.seconds_left
        return self if left is None else replace(self, deadline=time.monotonic() + share * left)

    @contextmanager
    def watching(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Call `interrupt` from another thread, again and again, once the budget is spent."""
        done = threading.Event()

        def watch() -> None:
            while not done.wait(0.01):
                if self.spent:
                    interrupt()

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()

    @contextmanager
    def counting_down(self, steps: float) -> Iterator[np.ndarray]:
        """A counter for a kernel to take its steps from; it turns negative once the budget is spent."""
        left = np.array([steps if self.deadline is None else 2**62], np.int64)
        with self.watching(lambda: left.fill(-1)):
            yield left

    @contextmanager
    def ending_on_error(self) -> Iterator[None]:
        """Stop the other threads when this one fails or Ctrl+C is pressed, rather than wait for them."""
        try:
            yield
        except BaseException:
            self.stop.set()
            raise
