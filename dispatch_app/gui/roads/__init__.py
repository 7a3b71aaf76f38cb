"""The route planner in the window: its settings, its progress and the address review."""

from dispatch_app.gui.roads.controller import RoadsController

__all__ = ["RoadsController"]
