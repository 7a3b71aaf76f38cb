"""Ever wider sweeps with ever better bounds, until one drops no label that could matter."""

import math

from dispatch_app.circuit.budget import Budget
from dispatch_app.circuit.incumbent import Incumbent
from dispatch_app.circuit.kernels.outlook import Outlook
from dispatch_app.circuit.kernels.sweep import Rules
from dispatch_app.circuit.kernels.tighten import Limits
from dispatch_app.circuit.labelling import build_rules, find_limits, run_sweep, simple_outlook, widest_sweep
from dispatch_app.circuit.relaxation import Relaxation

# What one label of one layer costs, until a sweep has measured it.
STEPS_PER_LABEL = 150
# Bounds are worth their set-up only in turns of this many steps for each node.
BOUNDS_FROM = 15_000
MOST_BOUNDED_LEGS = 1_000_000
BOUND_SHARE = 2.5  # of the sweep's steps


class SweepSearch:
    _rules: Rules
    _outlook: Outlook

    def __init__(self, incumbent: Incumbent, budget: Budget) -> None:
        self._incumbent, self._budget, self._network = incumbent, budget, incumbent.network
        self._size = len(self._network.service)
        self._limits: Limits | None = None
        self._limits_cutoff = math.inf
        self._relaxation: Relaxation | None = None
        self._outlook_bound = -math.inf
        self._steps_per_label: float = STEPS_PER_LABEL
        self._steps_per_width: float = self._steps_per_label * self._size
        self._last_sweep = (0, math.inf, -math.inf)

    def take_turn(self, steps: float) -> bool:
        """True once the incumbent is proved best, or there is proved to be no tour."""
        incumbent, budget = self._incumbent, self._budget
        # Where time costs money, a better tour also brings the return forward.
        if self._limits is None or (self._network.duration_cost and incumbent.cutoff < self._limits_cutoff):
            self._update_limits()
        if self._limits is None:
            return True
        is_worth_bounding = steps > BOUNDS_FROM * self._size and self._limits.usable.sum() < MOST_BOUNDED_LEGS
        if is_worth_bounding and self._size > 2 and not budget.is_spent:
            bound = self._raise_bound(self._limits, min(BOUND_SHARE * steps, budget.left / 2))
            if bound >= incumbent.cutoff:
                return True
        return not budget.is_spent and self._sweep(self._width_for(steps))

    def _update_limits(self) -> None:
        self._limits_cutoff = self._incumbent.cutoff
        self._limits = limits = find_limits(self._network, self._limits_cutoff, self._budget)
        if limits is None or self._budget.is_spent:
            return
        self._rules = build_rules(self._network, limits)
        if self._outlook_bound == -math.inf:
            self._outlook = simple_outlook(self._rules.leg_floor)
        if self._relaxation:
            self._relaxation.narrow_to(limits)
        self._budget.charge(10_000 + 3 * self._size**2)

    def _raise_bound(self, limits: Limits, steps: float) -> float:
        self._relaxation = relaxation = self._relaxation or Relaxation(self._incumbent, self._budget, limits)
        if relaxation.is_settled:
            return self._outlook_bound
        relaxation.tune(steps)
        bound, outlook = relaxation.outlook()
        if outlook and bound > self._outlook_bound:
            self._outlook, self._outlook_bound = outlook, bound
        return bound

    def _width_for(self, steps: float) -> int:
        # A sweep that is cut short is worth nothing, so the last one is sized to what is left.
        left = self._budget.left
        affordable = left / (self._steps_per_label * self._size)
        width = min(steps / self._steps_per_width, affordable) if left > 4 * steps else affordable
        return int(min(max(4, width), widest_sweep(self._size)))

    def _sweep(self, width: int) -> bool:
        incumbent, budget = self._incumbent, self._budget
        attempt = (width, incumbent.cutoff, self._outlook_bound)
        if attempt == self._last_sweep:
            return False
        self._last_sweep, began = attempt, budget.used
        path, bound, labels = run_sweep(
            self._network, self._rules, self._outlook, width, incumbent.cutoff, budget
        )
        self._steps_per_width = max((budget.used - began) / width, 20 * self._size)
        self._steps_per_label = max((budget.used - began) / (labels + 100), 20)
        if path is not None:
            incumbent.offer(path)
        return bound >= incumbent.cutoff
