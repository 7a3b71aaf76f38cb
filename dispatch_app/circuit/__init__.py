"""One vehicle's best tour, with a proof where one can be had. See docs/developers/circuit-engine.md.

Only the names in `__all__` are public. The others are gathered here for the rest of Dispatch.
"""

from dispatch_app.circuit.problem import Problem, Slot, Solution, Status, Traffic
from dispatch_app.circuit.search import schedule, solve, warm_up

__all__ = ["Problem", "Slot", "Solution", "Status", "Traffic", "solve"]
