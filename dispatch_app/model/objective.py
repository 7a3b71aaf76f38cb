"""What a plan minimises, and on which roads."""

from enum import StrEnum

from dispatch_app.wording import Fact


class Objective(StrEnum):
    SHORTEST_KM = "shortest-km"
    SHORTEST_MIN = "shortest-min"
    FASTEST_KM = "fastest-km"
    FASTEST_MIN = "fastest-min"
    SHORTEST_COST = "shortest-cost"
    FASTEST_COST = "fastest-cost"

    @property
    def roads(self) -> str:
        """`shortest` or `fastest`."""
        return self.partition("-")[0]

    @property
    def measure(self) -> str:
        """`km`, `min` or `cost`."""
        return self.partition("-")[2]

    @property
    def km_sheet(self) -> str:
        return f"{self.roads.capitalize()} km"

    @property
    def min_sheet(self) -> str:
        return f"{self.roads.capitalize()} min"

    @property
    def label(self) -> Fact:
        return Fact(f"name.{self}")
