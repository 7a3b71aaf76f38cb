// What lies under the plan: the shipped outlines and towns, or a tile server's street map.
"use strict";

const SHIPPED_CREDIT = "Natural Earth · GeoNames (CC BY 4.0)";
const TILE_CREDIT = "© OpenStreetMap contributors";
const PIXELS_PER_TOWN = 11000;
const TOWN_SPACING = 56;
const LABEL_HEIGHT = 14;

class BaseMap {
  #map;
  #data;
  #tiles = null;
  #land = L.layerGroup([], { attribution: SHIPPED_CREDIT });
  #towns = L.layerGroup();
  #ruler = document.createElement("canvas").getContext("2d");

  /** `data` is null for a schematic layout, which has no ground to stand on. */
  constructor(map, data) {
    this.#map = map;
    this.#data = data;
    if (!data) return;
    map.createPane("land").style.zIndex = 150;
    map.createPane("towns").style.zIndex = 450;
    const renderer = L.svg({ pane: "land", padding: 0.5 });
    for (const outline of data.land)
      this.#land.addLayer(L.polygon(outline, { renderer, className: "land", interactive: false }));
    map.addLayer(this.#land).addLayer(this.#towns).getContainer().classList.add("sea");
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(map);
  }

  /** The shipped map stays under the tiles, and shows wherever they fail to arrive. */
  setTiles(url, onFailure) {
    this.#tiles?.remove();
    this.#tiles = url && this.#data ? L.tileLayer(url, { attribution: TILE_CREDIT, maxZoom: 19 }) : null;
    this.#tiles?.on("tileerror", () => onFailure(true)).on("tileload", () => onFailure(false)).addTo(this.#map);
    this.#map.getContainer().classList.toggle("streets", Boolean(this.#tiles));
  }

  /** Keep the view where there is a base map. */
  confine() {
    if (!this.#data) return;
    this.#map.options.minZoom = 0;
    this.#map.setMinZoom(this.#map.getBoundsZoom(this.#data.bounds, true)).setMaxBounds(this.#data.bounds);
  }

  /** Name the largest towns in view, as many as read well. A name keeps off the lines where it can. */
  labelTowns(markerSpace, lineSpace) {
    this.#towns.clearLayers();
    const map = this.#map;
    const view = map.getBounds();
    const frame = map.getPixelBounds();
    const named = [];
    const labelSpace = spaceAroundPanels(map);
    const fits = (box) => frame.contains(box) && markerSpace.isFree(box) && labelSpace.isFree(box);
    for (const [latitude, longitude, population, name] of this.#data?.towns ?? []) {
      if (named.length * PIXELS_PER_TOWN > map.getSize().x * map.getSize().y) break;
      if (!view.contains([latitude, longitude])) continue;
      const point = map.project([latitude, longitude]);
      if (named.some((other) => other.distanceTo(point) < TOWN_SPACING)) continue;
      if (!labelSpace.isFree(boxAround(point, 6))) continue;
      named.push(point);
      const large = population >= 50000;
      const boxes = this.#labelBoxes(point, name, large).filter(fits);
      const box = boxes.find((free) => lineSpace.isFree(free)) ?? (large && boxes[0]);
      if (!box) continue;
      labelSpace.take(box);
      this.#addTown(point, box, name, large);
    }
  }

  #labelBoxes(point, name, large) {
    this.#ruler.font = `${large ? "600 12px" : "11px"} ${getComputedStyle(this.#map.getContainer()).fontFamily}`;
    const width = this.#ruler.measureText(name).width + 4;
    const sides = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    return (large ? [4, 15, 26, 38] : [4, 15]).flatMap((gap) =>
      sides.map(([x, y]) => {
        const centre = point.add([x * (width / 2 + gap), y * (LABEL_HEIGHT / 2 + gap)]);
        return boxAround(centre, width, LABEL_HEIGHT);
      }),
    );
  }

  #addTown(point, box, name, large) {
    const html = element(large ? "town large" : "town", name);
    const icon = L.divIcon({ html, className: "", iconSize: box.getSize(), iconAnchor: point.subtract(box.min) });
    const at = this.#map.unproject(point);
    const quiet = { pane: "towns", interactive: false, keyboard: false };
    this.#towns.addLayer(L.circleMarker(at, { ...quiet, radius: large ? 3 : 2, className: "town-dot" }));
    this.#towns.addLayer(L.marker(at, { ...quiet, icon }));
  }
}
