"""Who carries which order, and when. See docs/planners/planning.md.

Only the names in `__all__` are public. The others are gathered here for the rest of Dispatch.
"""

from dispatch_app.planning.advice.chart import make_or_buy_chart
from dispatch_app.planning.effort import Effort, Progress
from dispatch_app.planning.planner import plan_day
from dispatch_app.planning.warming import warm_up

__all__ = ["Effort", "Progress", "plan_day"]
