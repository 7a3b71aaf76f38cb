// The map's symbols, tooltips and legend. The user's text only ever goes into textContent.
"use strict";

const SHORTEST_LEG_WITH_ARROW = 60;
const MOST_LISTED = 8;

// Each kind has its own shape, so that none depends on colour.
const SHAPES = {
  depot: '<rect class="body" x="1" y="1" width="22" height="22" rx="4"/>' +
    '<path class="glyph" d="M12 5 4.5 11.5H7V18h3.5v-4h3v4H17v-6.5h2.5z"/>',
  base: '<path class="body" d="M12 1.5 1.5 11v11h21V11z"/><path class="glyph" d="M9.5 14h5v7.2h-5z"/>',
  order: '<circle class="body" cx="12" cy="12" r="10"/>',
  stop: '<circle class="body" cx="12" cy="12" r="11"/>',
  carrier: '<path class="body" d="M12 1.5 22.5 12 12 22.5 1.5 12z"/><path class="glyph" d="M9.5 9.5h5v5h-5z"/>',
  unplanned: '<path class="body" d="M12 1 23.5 22H.5z"/><path class="glyph" d="M11 8.5h2v7h-2zm0 8.5h2v2.2h-2z"/>',
};

function element(className, text = "") {
  return Object.assign(document.createElement("div"), { className, textContent: text });
}

function symbol({ kind, colour }) {
  const node = element(`symbol ${kind}`);
  node.innerHTML = `<svg viewBox="0 0 24 24">${SHAPES[kind]}</svg>`;
  if (colour) node.style.setProperty("--colour", colour);
  return node;
}

/** A ring in the colours of these markers, around how many they are. */
function countSymbol(colours, count = colours.length) {
  const node = element("symbol count", `${count}×`);
  const share = 100 / colours.length;
  const arcs = colours.toSorted().map((colour, n) => `${colour} ${n * share}% ${(n + 1) * share}%`);
  node.style.setProperty("--ring", `conic-gradient(${arcs.join()})`);
  return node;
}

/** What stands on the map for a group that crowds.js has laid out. */
function groupSymbol({ members, label, isSmall }) {
  if (label) {
    const node = element("symbol stop numbered", label);
    node.style.setProperty("--colour", members[0].colour);
    return node;
  }
  if (members.length > 1) return countSymbol(members.map(({ colour }) => colour));
  const node = symbol(members[0]);
  node.classList.toggle("small", isSmall);
  return node;
}

/** A line or shape that the style sheet paints in this colour, and that takes no clicks. */
function coloured(path, colour) {
  path.options.interactive = false;
  return path.on("add", () => colour && path.getElement().style.setProperty("--colour", colour));
}

/** The corners of an arrow on a line of pixels; null on a line too short for one. */
function arrowHead(line) {
  const { point, direction, length } = halfway(line);
  if (length < SHORTEST_LEG_WITH_ARROW) return null;
  const across = L.point(-direction.y, direction.x);
  // Set back from the middle, the arrows of a trip out and back along one line do not merge.
  const centre = line.length === 2 ? point.subtract(direction.multiplyBy(length / 14)) : point;
  return [[7, 0], [-5, 5], [-2.5, 0], [-5, -5]].map(([along, aside]) =>
    centre.add(direction.multiplyBy(along)).add(across.multiplyBy(aside)),
  );
}

function tooltip({ title, lines }) {
  const node = element("tip");
  node.append(element("title", title), ...lines.map((line) => element("line", line)));
  return node;
}

/** A line for each marker. With `choose`, each is a button that calls it with its marker. */
function markerList(markers, choose) {
  const list = element("tip markers");
  const sorted = markers.toSorted((a, b) => (a.circuit ?? Infinity) - (b.circuit ?? Infinity) || a.number - b.number);
  for (const marker of choose ? sorted : sorted.slice(0, MOST_LISTED)) {
    const entry = legendEntry(groupSymbol({ members: [marker], label: marker.number }), marker.title, choose);
    if (choose) entry.onclick = () => choose(marker);
    list.append(entry);
  }
  if (!choose && markers.length > MOST_LISTED) list.append(element("line", "…"));
  return list;
}

/** Opens a list above a place, and moves it rather than the map where it would not fit. */
function openList(map, list, at) {
  const maxHeight = Math.min(180, map.getSize().y - 30);
  const popup = L.popup({ closeButton: false, autoPan: false, maxHeight }).setLatLng(at).setContent(list).openOn(map);
  const [box, frame] = [popup.getElement(), map.getContainer()].map((node) => node.getBoundingClientRect());
  const right = Math.max(0, frame.left + 4 - box.left) + Math.min(0, frame.right - 4 - box.right);
  popup.getElement().style.translate = `${right}px ${Math.max(0, frame.top + 4 - box.top)}px`;
}

function legendEntry(sign, name, isButton = false) {
  const entry = Object.assign(document.createElement(isButton ? "button" : "div"), { className: "entry" });
  entry.append(sign, element("name", name));
  return entry;
}

/** An entry for each vehicle, which calls `onClick` with the indexes of its trips. */
function vehicleEntries(circuits, onClick) {
  return [...new Set(circuits.map(({ vehicle }) => vehicle))].map((vehicle) => {
    const trips = circuits.filter((circuit) => circuit.vehicle === vehicle);
    const entry = legendEntry(element("swatch"), vehicle, true);
    entry.classList.add("vehicle");
    entry.style.setProperty("--colour", trips[0].colour);
    entry.onclick = () => onClick(trips.map(({ index }) => index));
    return entry;
  });
}

/** The depot's house needs no explaining. */
function symbolEntries(markers, circuits) {
  const shapes = ["base", "carrier", "unplanned"]
    .map((kind) => markers.find((marker) => marker.kind === kind))
    .filter(Boolean)
    .map((marker) => legendEntry(symbol(marker), WORDS[marker.kind]));
  return [
    ...(circuits.some(({ trip }) => trip > 1) ? [legendEntry(element("swatch later"), WORDS.laterTrip)] : []),
    ...shapes,
    ...(markers.length > 2 ? [legendEntry(countSymbol(["#7b8494"], 2), WORDS.several)] : []),
  ];
}

function addZoomButtons(map) {
  return L.control.zoom({ zoomInTitle: WORDS.zoomIn, zoomOutTitle: WORDS.zoomOut }).addTo(map);
}

/** An empty box in a corner of the map. */
function addPanel(map, position, className) {
  const panel = element(className);
  L.DomEvent.disableClickPropagation(panel).disableScrollPropagation(panel);
  Object.assign(L.control({ position }), { onAdd: () => panel }).addTo(map);
  return panel;
}

/** Layers that stay on the map as long as their key does, so that an edit redraws only what it changed. */
class KeyedLayers {
  #map;
  #layers = new Map();

  constructor(map) {
    this.#map = map;
  }

  /** `wanted` holds pairs of a key and a function that makes its layer. Returns their layers, in order. */
  replace(wanted) {
    const old = this.#layers;
    this.#layers = new Map();
    for (const [key, make] of wanted)
      if (!this.#layers.has(key)) this.#layers.set(key, old.get(key) ?? make().addTo(this.#map));
    for (const [key, layer] of old) if (!this.#layers.has(key)) layer.remove();
    return wanted.map(([key]) => this.#layers.get(key));
  }
}
