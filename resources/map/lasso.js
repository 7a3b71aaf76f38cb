// With Shift held, the mouse draws a loop, and the orders inside it are selected.
"use strict";

(() => {
  const map = dispatchMap.map;
  const container = map.getContainer();
  let loop = null;
  let drew = false;
  map.boxZoom.disable();

  /** A ray from a place inside crosses the loop an odd number of times. */
  function surrounds(corners, [lat, lng]) {
    const crossings = corners.filter((a, n) => {
      const b = corners.at(n - 1);
      return a.lat > lat !== b.lat > lat && lng < a.lng + ((b.lng - a.lng) * (lat - a.lat)) / (b.lat - a.lat);
    });
    return crossings.length % 2 === 1;
  }

  container.addEventListener("mousedown", (event) => {
    drew = false;
    if (!event.shiftKey || event.button !== 0) return;
    event.preventDefault();
    loop?.remove();
    loop = L.polygon([map.mouseEventToLatLng(event)], { className: "lasso", interactive: false }).addTo(map);
  }, true);

  document.addEventListener("mousemove", (event) => loop?.addLatLng(map.mouseEventToLatLng(event)));

  document.addEventListener("mouseup", () => {
    if (!loop) return;
    const [corners] = loop.getLatLngs();
    loop.remove();
    loop = null;
    drew = corners.length > 2;
    if (drew) dispatchMap.lasso((at) => surrounds(corners, at));
  });

  // The release that ends a loop is no click on the background.
  container.addEventListener("click", (event) => drew && event.stopPropagation(), true);
})();
