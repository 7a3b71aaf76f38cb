"""The colours that the window, the maps and the exports share, as `#rrggbb`."""

import colorsys

from dispatch_app.model import Colour, Day, Vehicle

# Each carries white text, and none is the red of an unplanned order or the grey of the carrier.
_VEHICLES = (
    "#2563eb",
    "#c2570c",
    "#15803d",
    "#9333ea",
    "#0e7f96",
    "#c0268a",
    "#8a6d0b",
    "#4338a8",
    "#5b7f10",
    "#8d4a35",
    "#0b6b5d",
    "#86408f",
)
_GOLDEN_TURN = 0.381966

OWN_FLEET = "#1e3a5f"
"""The firm's vehicles taken together, in charts."""
NOT_YET_PLANNED = "#3b4454"
CARRIER = "#566274"
UNPLANNED = "#d92d20"

CHART = {Colour.GREEN: "#a9dfb0", Colour.YELLOW: "#ffeb8a", Colour.WHITE: "#ffffff"}
"""Fills of the make-or-buy chart, to go under dark text."""


def vehicle_colour(day: Day, vehicle: Vehicle) -> str:
    """Returns the vehicle's colour, which is the same on all its trips and whichever others go out."""
    # A plan may hold an older copy of the vehicle than the day does.
    index = next((own for own in day.vehicles if own.name == vehicle.name), vehicle).colour_number or 0
    if index < len(_VEHICLES):
        return _VEHICLES[index]
    hue = 0.08 + 0.82 * (index * _GOLDEN_TURN % 1)
    channels = colorsys.hls_to_rgb(hue, 0.3, 0.45 + 0.15 * (index % 3))
    return "#" + "".join(f"{round(channel * 255):02x}" for channel in channels)
