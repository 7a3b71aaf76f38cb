"""What a route planner adds to a day: pins, matrices and the scenery of its maps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from dispatch_app.model.matrix import Matrix
from dispatch_app.model.position import Position
from dispatch_app.wording import Fact, Text


@dataclass(frozen=True, kw_only=True)
class Pin:
    """Where the route planner takes the depot, a customer or a driver's home to be."""

    label: str
    name: Text
    address: str = ""
    postcode: str = ""
    stated: Position | None = None
    """The coordinates that the day came with."""
    position: Position | None = None
    doubt: Text = ""
    """Why the planner should look at it, or empty."""
    on_road: bool = True
    country: str = ""

    @property
    def is_usable(self) -> bool:
        return self.position is not None and self.on_road


@dataclass(frozen=True, kw_only=True)
class Fetched:
    """What a route planner added to a day, so that it can be taken back when a pin or the service changes."""

    source: str
    own_matrices: Mapping[str, Matrix]
    own_estimated: frozenset[str] = frozenset()
    pins: tuple[Pin, ...] = ()
    warnings: tuple[Fact, ...] = ()
    credit: Text = ""
    """Whom to name beside the figures."""


class RoadShape(NamedTuple):
    roads: str
    origin: Position
    target: Position
    line: str
    """Like every line, an encoded polyline with six decimals."""


class Street(NamedTuple):
    kind: str
    """`motorway`, `main`, `middle`, `minor`, `service` or `river`."""
    name: str
    line: str


class PlaceName(NamedTuple):
    name: str
    position: Position
    large: bool


@dataclass(frozen=True, kw_only=True)
class Scenery:
    """What maps draw besides the stops. No figure depends on it, and it can be fetched again."""

    shapes: tuple[RoadShape, ...] = ()
    shapes_credit: Text = ""
    streets: tuple[Street, ...] = ()
    place_names: tuple[PlaceName, ...] = ()
    """Those most worth naming first. They and the streets come from OpenStreetMap."""
    logo: str = ""
    """The address of the chosen service's logo, where its terms want that on the screen."""
