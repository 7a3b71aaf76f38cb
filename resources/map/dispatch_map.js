// Draws a day or a plan on a Leaflet map. dispatch_app/reports/map_content.py makes the state.
"use strict";

const CLOSEST_FIT = 14;
const MOST_CIRCUITS_WITH_ARROWS = 10;
const CLOSEST_FIT_WITH_STREETS = 16.5;

/** A leg with a road runs along it, from marker to marker. */
function alongRoads(circuit) {
  const legs = circuit.legs.map(({ points: [from, to], road, skips }) => ({
    points: [from, ...decodeLine(road), to],
    skips,
  }));
  return { ...circuit, legs };
}

/** The orders that lie too far from the circuits to be fitted into the view, as a key. */
function farOrders({ markers }) {
  return JSON.stringify(markers.filter(({ far }) => far).flatMap(({ orders }) => orders).sort());
}

const symbolOf = (layers) => layers.getLayers()[0].getElement().firstChild;

class DispatchMap {
  /** The window's object that is told of clicks. */
  bridge = null;

  #map;
  #base;
  #forPrint;
  #legend;
  #notes;
  #caption;
  #state = { notes: [], credits: [], circuits: [], markers: [] };
  #circuits;
  #markers;
  #space = new Space();
  #drawn = [];
  #names = [];
  #selectedOrders = new Set();
  #selectedCircuit = null;
  #logo;
  #tileServer = null;
  #tilesFailed = false;
  #viewIsUsers = false;

  constructor(map, baseMapData, { forPrint = false } = {}) {
    this.#map = map;
    this.#forPrint = forPrint;
    map.getContainer().classList.add("dispatch-map", forPrint ? "print" : "screen");
    map.attributionControl.setPrefix(false);
    map.setMaxZoom(19);
    this.#circuits = new KeyedLayers(map);
    this.#markers = new KeyedLayers(map);
    this.#base = new BaseMap(map, baseMapData);
    this.#logo = new Logo(map);
    // Below the map, where they cover nothing.
    [this.#caption, this.#notes, this.#legend] = ["map-caption", "notes", "legend"].map((name) => element(name));
    this.#caption.append(this.#notes, this.#legend);
    map.getContainer().after(this.#caption);
    if (!forPrint) this.#listen();
  }

  /** Pairs of a group of markers or a circuit, and its layers. */
  get drawn() {
    return this.#drawn;
  }

  get map() {
    return this.#map;
  }

  /** Draw this state in place of the last. A view that the user has chosen stays. */
  show(state) {
    const isFirst = !this.#state.markers.length;
    const hasOtherExtent = farOrders(state) !== farOrders(this.#state);
    const hadStreets = this.#base.hasStreets;
    this.#base.setStreets(state.streets);
    this.#showCredits(state.credits);
    this.#logo.show(state.logo);
    this.#state = { ...state, circuits: state.circuits.map(alongRoads) };
    if (!state.circuits.some((circuit) => circuit.index === this.#selectedCircuit)) this.#selectedCircuit = null;
    this.#showLegend();
    this.#map.getContainer().classList.toggle("empty", !state.markers.length);
    this.#showNotes();
    const hasNewGround = hadStreets !== this.#base.hasStreets;
    if (isFirst || (!this.#viewIsUsers && (hasNewGround || hasOtherExtent || this.#hidesMarkers()))) this.#fitView();
    this.#draw();
  }

  /** Ring the markers of these orders, and bring one into view if none is. */
  select(orderIds) {
    this.#selectedOrders = new Set(orderIds);
    this.#selectedCircuit = null;
    this.#draw();
    const positions = this.#state.markers.filter((marker) => this.#isSelected(marker)).map(({ at }) => at);
    const view = this.#map.getBounds();
    if (positions.length && !positions.some((at) => view.contains(at))) this.#map.panTo(positions[0]);
  }

  /** Fade everything but this circuit; null shows all alike. */
  selectCircuit(index) {
    this.#selectedOrders = new Set();
    this.#selectedCircuit = this.#state.circuits.some((circuit) => circuit.index === index) ? index : null;
    // An order that was selected before may have drawn the view away.
    if (!this.#viewIsUsers && this.#hidesMarkers()) this.#fitView();
    this.#draw();
  }

  /** Select the orders whose places pass this test, and tell the window. */
  lasso(isInside) {
    const orders = this.#state.markers.filter(({ at }) => isInside(at)).flatMap((marker) => marker.orders);
    this.select(orders);
    this.bridge?.ordersLassoed(JSON.stringify(orders));
  }

  /** Show the circuits and what lies near them, and keep doing so when the window is resized. */
  fit() {
    this.#viewIsUsers = false;
    this.#fitView();
    this.#draw();
  }

  zoomToCircuit(index) {
    const legs = this.#state.circuits.find((circuit) => circuit.index === index)?.legs ?? [];
    const stops = this.#state.markers.filter(({ circuit }) => circuit === index);
    this.#zoomTo([...stops.map(({ at }) => at), ...legs.flatMap((leg) => leg.points)]);
  }

  setDark(dark) {
    this.#map.getContainer().classList.toggle("dark", dark);
  }

  /** A street map from this server, which has a `url` and may have a `credit`, or the shipped map for null. */
  setTiles(server) {
    // The window says it again with every edit, and the streets must not blink.
    if (JSON.stringify(server) === JSON.stringify(this.#tileServer)) return;
    this.#tileServer = server;
    const noteFailure = (failed) => {
      this.#tilesFailed = failed;
      this.#map.getContainer().classList.toggle("no-tiles", failed);
      this.#showNotes();
    };
    noteFailure(false);
    this.#base.setTiles(server, noteFailure);
  }

  /** How many markers are drawn inside the map's frame, alone or in a group. */
  countVisibleMarkers() {
    const frame = this.#map.getContainer().getBoundingClientRect();
    const isInside = (box) =>
      box.width > 0 && box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
    return this.#drawn
      .filter(([item, layers]) => item.members && isInside(symbolOf(layers).getBoundingClientRect()))
      .reduce((count, [{ members }]) => count + members.length, 0);
  }

  #listen() {
    const map = this.#map;
    for (const type of ["wheel", "dblclick", "keydown"])
      map.getContainer().addEventListener(type, () => (this.#viewIsUsers = true), { capture: true, passive: true });
    addZoomButtons(map).getContainer().addEventListener("click", () => (this.#viewIsUsers = true), true);
    map.on("dragstart", () => (this.#viewIsUsers = true));
    // The caption takes more or less of the page as the plan changes.
    new ResizeObserver(() => map.invalidateSize({ pan: false })).observe(map.getContainer());
    map.on("zoomend", () => this.#draw());
    map.on("moveend", () => this.#label());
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

  #showCredits(credits) {
    const control = this.#map.attributionControl;
    for (const credit of this.#state.credits) control.removeAttribution(creditHtml(...credit));
    for (const credit of credits) control.addAttribution(creditHtml(...credit));
  }

  #showNotes() {
    const notes = [...this.#state.notes, ...(this.#tilesFailed ? [WORDS.tilesFailed] : [])];
    this.#notes.replaceChildren(...notes.map((note) => element("note", note)));
  }

  /** On paper, the table below the day's map names the colours, and a driver's map has only one. */
  #showLegend() {
    const { markers, circuits, forDriver, showFar } = this.#state;
    const nextTrip = (trips) => this.#circuitClicked(trips[(trips.indexOf(this.#selectedCircuit) + 1) % trips.length]);
    this.#legend.replaceChildren(
      ...(this.#forPrint ? [] : vehicleEntries(circuits, nextTrip)),
      ...(forDriver ? [] : symbolEntries(markers, circuits)),
    );
    if (!showFar) return;
    const button = Object.assign(document.createElement("button"), { textContent: showFar, className: "show-far" });
    button.onclick = () => this.#zoomTo(markers.map(({ at }) => at));
    this.#legend.prepend(button);
  }

  #hidesMarkers() {
    const frame = L.bounds([10, 10], this.#map.getSize().subtract([10, 10]));
    return this.#state.markers.some(({ at, far }) => !far && !frame.contains(this.#map.latLngToContainerPoint(at)));
  }

  #fitView() {
    const { markers, circuits, closeUp } = this.#state;
    const legs = closeUp ? [] : circuits.flatMap((circuit) => circuit.legs);
    this.#fitTo([...markers.filter(({ far }) => !far).map(({ at }) => at), ...legs.flatMap((leg) => leg.points)]);
  }

  /** As after the user's own zooming, the view then stays through changes of plan. */
  #zoomTo(points) {
    this.#viewIsUsers = true;
    this.#fitTo(points);
  }

  #fitTo(points) {
    // Room for the buttons, the scale and the credits, and for a marker with several numbers.
    const padding = { paddingTopLeft: [56, this.#forPrint ? 24 : 20], paddingBottomRight: [56, 30] };
    // The window lays the page out before giving it a size; a resize follows.
    const size = this.#map.invalidateSize({ pan: false }).getSize();
    const room = size.subtract(padding.paddingTopLeft).subtract(padding.paddingBottomRight);
    if (!points.length || room.x < 20 || room.y < 20) return;
    const maxZoom = this.#base.hasStreets ? CLOSEST_FIT_WITH_STREETS : CLOSEST_FIT;
    this.#map.fitBounds(points, { ...padding, maxZoom, animate: false });
    if (!this.#forPrint) this.#base.confine();
  }

  /** The circuit whose stops all get their numbers: the selected one, or that of the selected orders. */
  #leadingCircuit() {
    const { markers, circuits, forDriver } = this.#state;
    if (forDriver) return circuits[0].index;
    const selected = new Set(markers.filter((marker) => this.#isSelected(marker)).map(({ circuit }) => circuit));
    return this.#selectedCircuit ?? (selected.size === 1 ? ([...selected][0] ?? null) : null);
  }

  /** Markers and arrows are laid out in pixels, so each zoom level has its own. */
  #draw() {
    const map = this.#map;
    const { circuits } = this.#state;
    const leading = this.#leadingCircuit();
    const isAlone = this.#state.markers.filter((marker) => this.#isSelected(marker)).length === 1;
    const markers = this.#state.markers.map((marker) => ({
      ...marker,
      point: map.project(marker.at),
      leads: marker.circuit === leading || (isAlone && this.#isSelected(marker)),
    }));
    this.#space = new Space();
    const groups = layOut(markers, this.#space, this.#selectedCircuit !== null);

    const keyed = (facts, make) => [JSON.stringify([map.getZoom(), facts]), make];
    const circuitLayers = this.#circuits.replace(circuits.map((c) => keyed(c, () => this.#circuitLayer(c))));
    const groupLayers = this.#markers.replace(groups.map((group) => keyed(group, () => this.#groupLayer(group))));
    this.#drawn = [
      ...circuits.map(({ index }, n) => [{ circuit: index, orders: [] }, circuitLayers[n]]),
      ...groups.map((group, n) => [this.#target(group), groupLayers[n]]),
    ];
    this.#names = groups
      .filter(({ members, isSmall }) => members.length === 1 && !isSmall)
      .map(({ members, spot }) => ({ name: members[0].title, at: map.unproject(spot) }));
    this.#label();
    this.#markSelection(leading);
  }

  /** What dragging takes from a group, and the stop after which a drop on it goes. Neither is guessed. */
  #target({ members, label }) {
    const meant = members.length === 1 ? members[0] : members.find((marker) => this.#isSelected(marker));
    const last = members.length === 1 || label ? members.at(-1) : { orders: [] };
    return { members, dragged: meant?.orders[0], orders: last.orders, circuit: last.circuit };
  }

  #label() {
    const lines = this.#state.circuits.flatMap(({ legs }) => legs.map((leg) => this.#pixels(leg)));
    this.#base.label(this.#names, this.#space, spaceAlong(lines, this.#map.getPixelBounds()));
  }

  #pixels(leg) {
    return leg.points.map((at) => this.#map.project(at));
  }

  #circuitLayer(circuit) {
    const isLater = circuit.trip > 1 && !this.#state.forDriver;
    const legs = (skips) => circuit.legs.filter((leg) => leg.skips === skips).map((leg) => leg.points);
    const arrows = circuit.legs.map((leg) => arrowHead(this.#pixels(leg))).filter(Boolean);
    const heads = arrows.map((corners) => [corners.map((corner) => this.#map.unproject(corner))]);
    const layer = L.layerGroup([
      coloured(L.polyline(legs(false), { className: isLater ? "leg later" : "leg" }), circuit.colour),
      coloured(L.polyline(legs(true), { className: "leg skips" }), circuit.colour),
      coloured(L.polygon(heads, { className: "arrow", smoothFactor: 0, fillRule: "nonzero" }), circuit.colour),
    ]);
    if (this.#forPrint) return layer;
    const handle = L.polyline([...legs(false), ...legs(true)], { weight: 12, opacity: 0, bubblingMouseEvents: false })
      .bindTooltip(() => tooltip(circuit), { sticky: true, opacity: 1 })
      .on("click", () => this.#circuitClicked(circuit.index));
    return layer.addLayer(handle);
  }

  #groupLayer(group) {
    const { members, spot, width, height, rank } = group;
    const icon = L.divIcon({ html: groupSymbol(group), className: "", iconSize: [width, height] });
    const words = () => (members.length > 1 ? markerList(members) : tooltip(members[0]));
    const pin = L.marker(this.#map.unproject(spot), { icon, keyboard: false, zIndexOffset: 1000 * rank })
      .bindTooltip(words, { direction: "auto", offset: [width / 2, 0], opacity: 1 })
      .on("click", () => this.#groupClicked(group, pin))
      .on("contextmenu", () => {
        const meant = members.length === 1 ? members[0] : members.find((marker) => this.#isSelected(marker));
        if (!meant) return this.#groupClicked(group, pin);
        this.#ordersClicked(meant.orders);
        this.bridge?.contextMenuRequested(JSON.stringify(meant.orders));
      });
    return L.layerGroup([pin]);
  }

  /** Where several stops lie under the marker, a list asks which is meant: no zoom parts those at one place. */
  #groupClicked({ members, spot }, pin) {
    const isHidden = ({ at, orders }) =>
      orders.length && this.#map.project(at).distanceTo(spot) < DOT / 2 && !members.some((m) => m.orders[0] === orders[0]);
    const choices = [...members, ...(members[0].orders.length ? this.#state.markers.filter(isHidden) : [])];
    if (choices.length === 1) return this.#ordersClicked(choices[0].orders);
    const choose = (marker) => {
      this.#map.closePopup();
      this.#ordersClicked(marker.orders);
    };
    pin.closeTooltip();
    openList(this.#map, markerList(choices, choose), pin.getLatLng());
  }

  #isSelected(marker) {
    return marker.orders.some((id) => this.#selectedOrders.has(id));
  }

  #markSelection(leading) {
    const chosen = this.#selectedCircuit;
    this.#map.getContainer().classList.toggle("busy", this.#state.circuits.length > MOST_CIRCUITS_WITH_ARROWS);
    for (const [{ members, circuit }, layers] of this.#drawn)
      layers.eachLayer((layer) => {
        const { classList } = layer.getElement();
        classList.toggle("selected", members?.some((marker) => this.#isSelected(marker)) ?? false);
        classList.toggle("leading", circuit === leading);
        classList.toggle("faded", chosen !== null && circuit !== chosen && !(members && isBase(members[0])));
        if (circuit === leading && !members) layer.bringToFront();
      });
  }
}
