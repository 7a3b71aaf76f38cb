"""From addresses to road matrices and road shapes. docs/planners/roads.md describes the services.

Only the names in `__all__` are public. The others are gathered here for the rest of Dispatch.
"""

from dispatch_app.roads.job import Cancelled, Job, RoadError
from dispatch_app.roads.route_planner import RoutePlanner
from dispatch_app.roads.settings import Lorry, RoadSettings, Service

__all__ = ["Cancelled", "Job", "RoadSettings", "RoutePlanner", "Service"]
