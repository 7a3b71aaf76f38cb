// Makes the most of the window's map: zooming to one circuit, and no legend where room is short.
"use strict";

// A map that the timeline has made low needs its room, and the timeline shows whose each colour is.
document.head.append(
  Object.assign(document.createElement("style"), { textContent: "@media (max-height: 300px) { .dispatch-map .legend { display: none; } }" }),
);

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
