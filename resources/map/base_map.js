// What lies under the plan: the shipped outlines and towns, or a tile server's street map.
"use strict";

const SHIPPED_CREDIT = "Natural Earth · GeoNames (CC BY 4.0)";
// From here in, the shipped outlines are too coarse to lie beside real streets.
const LOCAL_ZOOM = 10.5;
const PIXELS_PER_TOWN = 11000;
const TOWN_SPACING = 56;
const LABEL_HEIGHT = 14;

class BaseMap {
  #map;
  #data;
  #tiles = null;
  #land = L.layerGroup([], { attribution: SHIPPED_CREDIT });
  #streets = null;
  #labels;
  #font;
  #ruler = document.createElement("canvas").getContext("2d");

  /** `data` is null for a schematic layout, which has no ground to stand on. */
  constructor(map, data) {
    this.#map = map;
    this.#data = data;
    this.#labels = new KeyedLayers(map);
    this.#font = getComputedStyle(map.getContainer()).fontFamily;
    map.createPane("towns").style.zIndex = 450;
    if (!data) return;
    map.createPane("land").style.zIndex = 150;
    const renderer = L.svg({ pane: "land", padding: 0.5 });
    for (const outline of data.land)
      this.#land.addLayer(L.polygon(outline, { renderer, className: "land", interactive: false }));
    map.addLayer(this.#land).getContainer().classList.add("sea");
    // A printed map may be too narrow for the scale beside the credits, and has no buttons at the top.
    const position = map.getContainer().matches(".print") ? "topleft" : "bottomleft";
    L.control.scale({ imperial: false, position, maxWidth: 70 }).addTo(map);
  }

  /** The shipped map stays under the tiles, and shows wherever they fail to arrive. */
  setTiles(server, onFailure) {
    const attribution = [...(server?.credit ? [creditHtml(server.credit)] : []), OSM_CREDIT].join(", ");
    this.#tiles?.remove();
    this.#tiles = server && this.#data ? L.tileLayer(server.url, { attribution, maxZoom: 19 }) : null;
    this.#tiles?.on("tileerror", () => onFailure(true)).on("tileload", () => onFailure(false)).addTo(this.#map);
    this.#map.getContainer().classList.toggle("streets", Boolean(this.#tiles));
  }

  get hasStreets() {
    return Boolean(this.#streets);
  }

  /** Streets from the user's own map file, or null for none. */
  setStreets(data) {
    if (!this.#data || data?.key === this.#streets?.key) return;
    this.#streets?.remove();
    this.#streets = data ? new Streets(this.#map, data) : null;
  }

  /** Keep the view where there is a base map. */
  confine() {
    if (!this.#data) return;
    this.#map.options.minZoom = 0;
    this.#map.setMinZoom(this.#map.getBoundsZoom(this.#data.bounds, true)).setMaxBounds(this.#data.bounds);
  }

  /** Name as many towns in view as read well. A schematic layout has none, and names its customers. */
  label(markerNames, markerSpace, lineSpace) {
    const map = this.#map;
    const view = map.getBounds();
    const frame = map.getPixelBounds();
    const most = (map.getSize().x * map.getSize().y) / PIXELS_PER_TOWN;
    const labelSpace = spaceAroundPanels(map);
    const fits = (box) => frame.contains(box) && markerSpace.isFree(box) && labelSpace.isFree(box);
    const isLocal = this.hasStreets && map.getZoom() >= LOCAL_ZOOM;
    map.getContainer().classList.toggle("local", isLocal);
    const towns = isLocal ? this.#streets.towns : this.#data?.towns;
    const places = towns ?? markerNames.map((place) => ({ ...place, visited: true }));
    const named = [];
    const labels = [];
    for (const place of places) {
      if (named.length > most) break;
      if (!view.contains(place.at)) continue;
      const point = map.project(place.at);
      const spacing = this.#data ? TOWN_SPACING / (place.visited ? 2 : 1) : 0;
      if (named.some((other) => other.distanceTo(point) < spacing)) continue;
      if (!labelSpace.isFree(boxAround(point, 6))) continue;
      named.push(point);
      const boxes = this.#labelBoxes(point, place).filter(fits);
      // Only a name that matters may lie across a line.
      const box = boxes.find((free) => lineSpace.isFree(free)) ?? ((place.large || place.visited) && boxes[0]);
      if (!box) continue;
      labelSpace.take(box);
      labels.push([JSON.stringify([place, box]), () => this.#label(point, box, place)]);
    }
    const widthOf = (name) => this.#width(name, "10px");
    labels.push(...(this.#streets?.labels(widthOf, fits, (box) => labelSpace.take(box)) ?? []));
    this.#labels.replace(labels);
  }

  #width(name, font) {
    this.#ruler.font = `${font} ${this.#font}`;
    return this.#ruler.measureText(name).width + 4;
  }

  #labelBoxes(point, { name, large, visited }) {
    const width = this.#width(name, large ? "600 12px" : "11px");
    const sides = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];
    return (large ? [4, 14, 26] : visited ? [4, 14] : [4]).flatMap((gap) =>
      sides.map(([x, y]) => {
        const centre = point.add([x * (width / 2 + gap), y * (LABEL_HEIGHT / 2 + gap)]);
        return boxAround(centre, width, LABEL_HEIGHT);
      }),
    );
  }

  #label(point, box, { at, name, large }) {
    const html = element(large ? "town large" : "town", name);
    const icon = L.divIcon({ html, className: "", iconSize: box.getSize(), iconAnchor: point.subtract(box.min) });
    const quiet = { pane: "towns", interactive: false, keyboard: false };
    const dot = L.circleMarker(at, { ...quiet, radius: large ? 3 : 2, className: "town-dot" });
    return L.layerGroup([dot, L.marker(at, { ...quiet, icon })]);
  }
}
