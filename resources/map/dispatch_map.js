// Draws a day or a plan on a Leaflet map. dispatch_app/reports/map_content.py makes the state.
"use strict";

const TILES_FAILED = "The street map could not be loaded.";
const CLOSEST_FIT = 14;
const SHORTEST_LEG_WITH_ARROW = 44;

class DispatchMap {
  /** The window's object that is told of clicks. */
  bridge = null;

  #map;
  #base;
  #forPrint;
  #legend;
  #notes;
  #state = { notes: [], circuits: [], markers: [] };
  #lines = L.layerGroup();
  #symbols = L.layerGroup();
  #space = new Space();
  #drawn = [];
  #selectedOrders = new Set();
  #selectedCircuit = null;
  #tilesFailed = false;
  #viewIsUsers = false;

  constructor(map, baseMapData, { forPrint = false } = {}) {
    this.#map = map;
    this.#forPrint = forPrint;
    map.getContainer().classList.add("dispatch-map", forPrint ? "print" : "screen");
    map.attributionControl.setPrefix(false);
    map.setMaxZoom(19).addLayer(this.#lines).addLayer(this.#symbols);
    this.#base = new BaseMap(map, baseMapData);
    this.#notes = addPanel(map, "topright", "notes");
    this.#legend = addPanel(map, "bottomleft", "legend");
    if (!forPrint) this.#listen();
  }

  /** Draw this state in place of the last. A view that the user has chosen stays. */
  show(state) {
    const isFirst = !this.#state.markers.length;
    this.#state = state;
    if (!state.circuits.some((circuit) => circuit.index === this.#selectedCircuit)) this.#selectedCircuit = null;
    this.#legend.replaceChildren(...legendEntries(state, (index) => this.#circuitClicked(index)));
    this.#showNotes();
    if (isFirst || (!this.#viewIsUsers && this.#hidesMarkers())) this.#fitView();
    this.#drawLines();
    this.#drawSymbols();
  }

  /** Ring the markers of these orders, and bring one into view if none is. */
  select(orderIds) {
    this.#selectedOrders = new Set(orderIds);
    this.#selectedCircuit = null;
    this.#markSelection();
    const positions = this.#state.markers.filter((marker) => this.#isSelected(marker)).map(({ at }) => at);
    const view = this.#map.getBounds();
    if (positions.length && !positions.some((at) => view.contains(at))) this.#map.panTo(positions[0]);
  }

  /** Fade everything but this circuit; null shows all alike. */
  selectCircuit(index) {
    this.#selectedOrders = new Set();
    this.#selectedCircuit = this.#state.circuits.some((circuit) => circuit.index === index) ? index : null;
    this.#markSelection();
  }

  /** Show the whole day, and keep doing so when the window is resized. */
  fit() {
    this.#viewIsUsers = false;
    this.#fitView();
    this.#drawSymbols();
  }

  setDark(dark) {
    this.#map.getContainer().classList.toggle("dark", dark);
  }

  /** A street map from this URL pattern, or the shipped map for null. */
  setTiles(url) {
    const noteFailure = (failed) => {
      this.#tilesFailed = failed;
      this.#map.getContainer().classList.toggle("no-tiles", failed);
      this.#showNotes();
    };
    noteFailure(false);
    this.#base.setTiles(url, noteFailure);
  }

  /** How many markers are drawn inside the map's frame. */
  countVisibleMarkers() {
    const container = this.#map.getContainer();
    const frame = container.getBoundingClientRect();
    return [...container.querySelectorAll(".leaflet-marker-pane .symbol")]
      .map((node) => node.getBoundingClientRect())
      .filter((box) => box.width > 0 && box.left >= frame.left && box.right <= frame.right)
      .filter((box) => box.top >= frame.top && box.bottom <= frame.bottom).length;
  }

  #listen() {
    const map = this.#map;
    for (const type of ["wheel", "dblclick", "keydown"])
      map.getContainer().addEventListener(type, () => (this.#viewIsUsers = true), { capture: true, passive: true });
    map.zoomControl.getContainer().addEventListener("click", () => (this.#viewIsUsers = true), true);
    map.on("dragstart boxzoomstart", () => (this.#viewIsUsers = true));
    map.on("zoomend", () => this.#drawSymbols());
    map.on("moveend", () => this.#labelTowns());
    map.on("resize", () => (this.#viewIsUsers ? this.#base.confine() : this.fit()));
    map.on("click", () => this.#ordersClicked([]));
    map.on("contextmenu", () => this.bridge?.contextMenuRequested("[]"));
  }

  #ordersClicked(orderIds) {
    this.select(orderIds);
    this.bridge?.ordersClicked(JSON.stringify(orderIds));
  }

  #circuitClicked(index) {
    this.selectCircuit(index);
    this.bridge?.circuitClicked(index);
  }

  #showNotes() {
    const notes = [...this.#state.notes, ...(this.#tilesFailed ? [TILES_FAILED] : [])];
    this.#notes.replaceChildren(...notes.map((note) => element("note", note)));
  }

  #hidesMarkers() {
    const lowest = this.#map.getSize().y - this.#legend.offsetHeight - 20;
    const frame = L.bounds([10, 10], [this.#map.getSize().x - 10, lowest]);
    return this.#state.markers.some(({ at }) => !frame.contains(this.#map.latLngToContainerPoint(at)));
  }

  #fitView() {
    const { markers, circuits } = this.#state;
    const legs = circuits.flatMap((circuit) => circuit.legs);
    const points = [...markers.map(({ at }) => at), ...legs.flatMap((leg) => leg.points)];
    const padding = {
      paddingTopLeft: [44, 30 + this.#notes.offsetHeight],
      paddingBottomRight: [44, 34 + this.#legend.offsetHeight],
    };
    // The window lays the page out before giving it a size; a resize follows.
    const size = this.#map.invalidateSize({ pan: false }).getSize();
    const room = size.subtract(padding.paddingTopLeft).subtract(padding.paddingBottomRight);
    if (!points.length || room.x < 20 || room.y < 20) return;
    this.#map.fitBounds(points, { ...padding, maxZoom: CLOSEST_FIT, animate: false });
    if (!this.#forPrint) this.#base.confine();
  }

  #drawLines() {
    this.#lines.clearLayers();
    for (const circuit of this.#state.circuits) {
      const legs = (skips) => circuit.legs.filter((leg) => leg.skips === skips).map((leg) => leg.points);
      this.#addPath(this.#lines, L.polyline(legs(false), { className: "leg" }), circuit);
      this.#addPath(this.#lines, L.polyline(legs(true), { className: "leg skips" }), circuit);
      if (this.#forPrint) continue;
      L.polyline([...legs(false), ...legs(true)], { weight: 12, opacity: 0, bubblingMouseEvents: false })
        .bindTooltip(() => tooltip(circuit), { sticky: true, opacity: 1 })
        .on("click", () => this.#circuitClicked(circuit.index))
        .addTo(this.#lines);
    }
  }

  #addPath(group, path, { colour, index }) {
    path.options.interactive = false;
    path.options.circuit = index;
    const node = path.addTo(group).getElement();
    if (colour) node.style.setProperty("--colour", colour);
  }

  /** Markers, leader lines and arrows are laid out in pixels, so each zoom level has its own. */
  #drawSymbols() {
    const map = this.#map;
    const { markers, circuits } = this.#state;
    const size = markers.length > 60 ? 19 : 23;
    map.getContainer().style.setProperty("--symbol", `${size}px`);
    this.#symbols.clearLayers();
    this.#space = this.#forPrint ? spaceAroundPanels(map) : new Space();
    // A driver cannot zoom paper, so there a marker moves as far as it must.
    const reach = this.#forPrint && circuits.length === 1 ? map.getSize().x : 3 * size;
    const { min, max } = map.getPixelBounds();
    const frame = this.#forPrint ? L.bounds(min.add([3, 3]), max.subtract([3, 3])) : null;
    const points = markers.map(({ at }) => map.project(at));
    const spots = spread(points, this.#space, size - 1, reach, frame);
    this.#drawn = markers.map((marker, n) => [marker, this.#addMarker(marker, points[n], spots[n], size)]);
    for (const circuit of circuits) for (const leg of circuit.legs) this.#addArrow(leg, circuit);
    this.#labelTowns();
    this.#markSelection();
  }

  #labelTowns() {
    const legs = this.#state.circuits.flatMap((circuit) => circuit.legs);
    const lines = legs.map((leg) => leg.points.map((at) => this.#map.project(at)));
    this.#base.labelTowns(this.#space, spaceAlong(lines, this.#map.getPixelBounds()));
  }

  /** A marker with no free spot shrinks to a dot until the user zooms in. */
  #addMarker(marker, point, spot, size) {
    const html = symbol(marker);
    html.classList.toggle("crowded", !spot);
    const at = spot ? this.#map.unproject(spot) : marker.at;
    if (spot && spot !== point) {
      const owner = { colour: marker.colour, index: marker.circuit };
      this.#addPath(this.#symbols, L.polyline([marker.at, at], { className: "leader" }), owner);
      this.#addPath(this.#symbols, L.circleMarker(marker.at, { radius: 2.5, className: "true-place" }), owner);
    }
    const icon = L.divIcon({ html, className: "", iconSize: spot ? [size, size] : [9, 9] });
    return L.marker(at, { icon, keyboard: false, riseOnHover: true, zIndexOffset: spot ? 0 : -500 })
      .bindTooltip(() => tooltip(marker), { direction: "auto", offset: [size / 2, 0], opacity: 1 })
      .on("click", () => this.#ordersClicked(marker.orders))
      .on("contextmenu", () => {
        this.#ordersClicked(marker.orders);
        this.bridge?.contextMenuRequested(JSON.stringify(marker.orders));
      })
      .addTo(this.#symbols);
  }

  #addArrow(leg, circuit) {
    const { point, direction, length } = halfway(leg.points.map((at) => this.#map.project(at)));
    if (length < SHORTEST_LEG_WITH_ARROW) return;
    const across = L.point(-direction.y, direction.x);
    // Set back from the middle, the arrows of a trip out and back along one line do not merge.
    const centre = leg.points.length === 2 ? point.subtract(direction.multiplyBy(length / 14)) : point;
    const corners = [[7, 0], [-5, 5], [-2.5, 0], [-5, -5]].map(([along, aside]) =>
      this.#map.unproject(centre.add(direction.multiplyBy(along)).add(across.multiplyBy(aside))),
    );
    this.#addPath(this.#symbols, L.polygon(corners, { className: "arrow", smoothFactor: 0 }), circuit);
    this.#space.take(boxAround(centre, 10));
  }

  #isSelected(marker) {
    return marker.orders.some((id) => this.#selectedOrders.has(id));
  }

  #markSelection() {
    const isFaded = (circuit) => this.#selectedCircuit !== null && circuit !== this.#selectedCircuit;
    for (const path of [...this.#lines.getLayers(), ...this.#symbols.getLayers()])
      if (path instanceof L.Path) path.getElement().classList.toggle("faded", isFaded(path.options.circuit));
    for (const [marker, layer] of this.#drawn) {
      const { classList } = layer.getElement().firstChild;
      classList.toggle("selected", this.#isSelected(marker));
      classList.toggle("faded", marker.kind !== "depot" && isFaded(marker.circuit));
    }
  }
}
