"""The folium maps: one page for the window, and one map for each driver sheet.

folium runs whatever it renders through Jinja a second time, which would evaluate a customer named
`{{x}}`. So folium makes the Leaflet map, and the user's text reaches it only as JSON.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import folium

from dispatch_app.files import replacing
from dispatch_app.model import Day, Plan, Position
from dispatch_app.reports.base_map import base_map, street_map
from dispatch_app.reports.map_content import day_content
from dispatch_app.reports.places import Places, drawn_places
from dispatch_app.reports.templates import render

WHOLE_WORLD = (Position(-50, -120), Position(65, 150))


class FoliumMap(NamedTuple):
    """An empty map, in the parts that a page puts in its head, its body and its script."""

    variable: str
    head: str
    body: str
    script: str


def write_map_page(folder: Path, day: Day, *, dark: bool = False) -> Path:
    """Write the window's page for this day, showing its orders."""
    page = render(
        "map/window.html",
        map=folium_map("100%", "100%", interactive=True),
        base=base_map_for(drawn_places(day)),
        state=map_state(day, None),
        dark=dark,
    )
    return _saved(page, folder / "map.html")


def write_pin_page(folder: Path, positions: Sequence[Position], *, dark: bool = False) -> Path:
    """Write a page on which one pin is placed by hand, among these other places."""
    page = render(
        "map/pin.html",
        map=folium_map("100%", "100%", interactive=True),
        base=base_map(positions or WHOLE_WORLD),
        others=positions,
        dark=dark,
    )
    return _saved(page, folder / "pin.html")


def _saved(page: str, path: Path) -> Path:
    with replacing(path) as scratch:
        scratch.write_text(page, encoding="utf-8")
    return path


def map_state(day: Day, plan: Plan | None) -> dict[str, Any]:
    """What to pass, as JSON, to `dispatchMap.show` on the day's page."""
    places = drawn_places(day)
    return {
        **day_content(day, plan, places),
        "streets": street_map_for(day, places),
        "logo": day.scenery.logo,
    }


def street_map_for(day: Day, places: Places) -> dict[str, Any] | None:
    return None if places.schematic else street_map(day.scenery)


def base_map_for(places: Places) -> dict[str, Any] | None:
    return base_map(places.positions) if places.positions and not places.schematic else None


def folium_map(width: int | str, height: int | str, *, interactive: bool) -> FoliumMap:
    """A map that is printed needs its size in pixels: a page with no view has no size to take a share of."""
    leaflet = folium.Map(
        location=(0, 0),
        tiles=None,
        width=width,
        height=height,
        font_size="12px",
        zoom_control=False,  # The scripts add one that speaks the user's language.
        zoom_snap=0.1 if interactive else 0,
        zoom_animation=interactive,
        fade_animation=interactive,
        track_resize=interactive,
    )
    # Each of these names a CDN. The page brings its own Leaflet, and needs nothing else.
    leaflet.default_js, leaflet.default_css, leaflet.glyphicons_css = [], [], ""
    figure = leaflet.get_root()
    figure.render()
    return FoliumMap(leaflet.get_name(), figure.header.render(), figure.html.render(), figure.script.render())
