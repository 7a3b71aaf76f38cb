// Lets the window zoom its map to one circuit.
"use strict";

var zooming = {
  toCircuit(index) {
    const layers = dispatchMap.drawn.filter(([item]) => item.circuit === index).flatMap(([, group]) => group.getLayers());
    const map = layers[0]?._map;
    const bounds = L.featureGroup(layers).getBounds();
    if (!map || !bounds.isValid()) return;
    // As after the user's own zooming, the view then stays through changes of plan.
    map.fire("boxzoomstart");
    map.fitBounds(bounds, { paddingTopLeft: [56, 28], paddingBottomRight: [56, 64], maxZoom: CLOSEST_FIT, animate: false });
  },
};
