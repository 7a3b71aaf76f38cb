// The streets of the user's own OpenStreetMap file, and their names.
"use strict";

// In the order of drawing: the zoom from which each kind shows and is named, and its width at zoom 14.
const STREET_KINDS = {
  river: { shown: 0, named: 11, width: 3 },
  service: { shown: 14.5, named: 17, width: 0.6 },
  minor: { shown: 11, named: 14, width: 1.2 },
  middle: { shown: 9, named: 12, width: 2 },
  main: { shown: 0, named: 11, width: 2.6 },
  motorway: { shown: 0, named: 11, width: 3.2 },
};
const PIXELS_PER_STREET_NAME = 7000;

/** The points of an encoded polyline with six decimals. */
function decodeLine(letters) {
  const totals = [0, 0];
  const points = [];
  let [bits, shift, axis] = [0, 0, 0];
  for (let index = 0; index < letters.length; index++) {
    const code = letters.charCodeAt(index) - 63;
    bits |= (code & 31) << shift;
    shift += 5;
    if (code >= 32) continue;
    totals[axis] += bits & 1 ? ~(bits >> 1) : bits >> 1;
    if (axis) points.push([totals[0] / 1e6, totals[1] / 1e6]);
    [bits, shift, axis] = [0, 0, 1 - axis];
  }
  return points;
}

/** A map file cuts a street at every junction, into parts too short for its name. This joins them again. */
function joined(streets) {
  const parts = streets.map(([kind, name, line]) => ({ kind, name, points: decodeLine(line) }));
  const key = ({ kind, name }, point) => `${kind} ${name} ${point}`;
  const byStart = new Map(parts.filter(({ name }) => name).map((part) => [key(part, part.points[0]), part]));
  const whole = new Set(parts);
  for (const part of whole)
    for (let next; (next = byStart.get(key(part, part.points.at(-1)))) !== part && whole.delete(next); )
      part.points = part.points.concat(next.points.slice(1));
  return whole;
}

class Streets {
  /** All the maps of a printed day share one set. */
  static #decoded = new WeakMap();

  #map;
  #lines;
  #paths = new Map();
  #layer = L.layerGroup([], { attribution: OSM_CREDIT });

  constructor(map, data) {
    this.key = data.key;
    this.towns = data.towns;
    this.#map = map;
    if (!Streets.#decoded.has(data)) Streets.#decoded.set(data, Streets.#byKind(data.streets));
    this.#lines = Streets.#decoded.get(data);
    if (!map.getPane("streets")) map.createPane("streets").style.zIndex = 160;
    map.addLayer(this.#layer);
  }

  remove() {
    this.#layer.remove();
  }

  /** Draw what suits the view, and return keyed layers for the names that fit. */
  labels(widthOf, fits, take) {
    const map = this.#map;
    const view = map.getBounds();
    const most = (map.getSize().x * map.getSize().y) / PIXELS_PER_STREET_NAME;
    this.#draw();
    const labels = new Map();
    for (const [kind, { named }] of Object.entries(STREET_KINDS).reverse())
      for (const { name, points, bounds } of map.getZoom() >= named ? this.#lines[kind] : []) {
        if (!name || labels.has(name) || labels.size > most || !view.intersects(bounds)) continue;
        const width = widthOf(name);
        const spot = this.#spots(points, width).find(({ boxes }) => boxes.every(fits));
        spot?.boxes.forEach(take);
        if (spot) labels.set(name, [JSON.stringify([name, spot.centre]), () => this.#label(name, width, spot)]);
      }
    return labels.values();
  }

  static #byKind(streets) {
    const lines = Object.fromEntries(Object.keys(STREET_KINDS).map((kind) => [kind, []]));
    for (const { kind, name, points } of joined(streets))
      lines[kind].push({ name, points: points.map((point) => L.latLng(point)), bounds: L.latLngBounds(points) });
    return lines;
  }

  #draw() {
    const zoom = this.#map.getZoom();
    const near = this.#map.getBounds().pad(0.5);
    for (const [kind, { shown, width }] of Object.entries(STREET_KINDS)) {
      const lines = zoom >= shown ? this.#lines[kind].filter(({ bounds }) => near.intersects(bounds)) : [];
      if (!this.#paths.has(kind)) {
        const path = L.polyline([], { pane: "streets", className: `street ${kind}`, interactive: false });
        this.#paths.set(kind, path.addTo(this.#layer));
      }
      const weight = width * 1.35 ** (Math.max(zoom, 11) - 14);
      this.#paths.get(kind).setStyle({ weight }).setLatLngs(lines.map(({ points }) => points));
    }
  }

  /** Beside each straight stretch that is nearly as long as the name. */
  #spots(points, width) {
    const corners = L.LineUtil.simplify(points.map((point) => this.#map.project(point)), 6);
    return corners.slice(1).flatMap((end, index) => {
      const start = corners[index];
      const length = start.distanceTo(end);
      if (length < 0.6 * width) return [];
      const along = end.subtract(start).divideBy(end.x < start.x ? -length : length);
      return [0.5, 0.25, 0.75].map((share) => {
        const centre = start.add(end.subtract(start).multiplyBy(share)).add([along.y * 8, -along.x * 8]);
        const steps = Math.ceil(width / 20);
        const beads = Array.from({ length: 2 * steps + 1 }, (_, n) => ((n - steps) * width) / (2 * steps));
        const boxes = beads.map((offset) => boxAround(centre.add(along.multiplyBy(offset)), 11));
        return { centre, boxes, angle: Math.atan2(along.y, along.x) };
      });
    });
  }

  #label(name, width, { centre, angle }) {
    const html = element("street-name", name);
    html.style.rotate = `${angle}rad`;
    const icon = L.divIcon({ html, className: "", iconSize: [width, 12] });
    return L.marker(this.#map.unproject(centre), { icon, pane: "towns", interactive: false, keyboard: false });
  }
}
