// Lets the window drag stops from the map and drop them on it.
"use strict";

var stopDragging = (() => {
  const DRAG_PIXELS = 6;
  const container = document.querySelector(".dispatch-map");
  let pressed = null;
  let dragged = false;
  let aimedAt = [];
  let allowed = false;

  const nodesOf = (group) => group.getLayers().map((layer) => layer.getElement());
  const drawnAt = (node) => dispatchMap.drawn.find(([, group]) => nodesOf(group).some((n) => n?.contains(node)));

  // Leaflet must not see the press, or it would pan. It still sees the click.
  for (const type of ["pointerdown", "mousedown"])
    container.addEventListener(type, (event) => {
      const order = allowed && event.button === 0 && !event.shiftKey ? drawnAt(event.target)?.[0].dragged : null;
      pressed = order ? { order, x: event.clientX, y: event.clientY } : null;
      dragged = false;
      if (!pressed) return;
      event.stopPropagation();
      if (type === "mousedown") event.preventDefault();
    }, true);

  document.addEventListener("mousemove", ({ buttons, clientX, clientY }) => {
    if (!pressed || !buttons || Math.hypot(clientX - pressed.x, clientY - pressed.y) < DRAG_PIXELS) return;
    dispatchMap.bridge?.dragStarted(pressed.order);
    [pressed, dragged] = [null, true];
  });

  // The release that ends a drag is no click on the background.
  container.addEventListener("click", (event) => dragged && event.stopPropagation(), true);

  function aim(nodes) {
    for (const node of aimedAt) node?.classList.remove("aimed");
    for (const node of (aimedAt = nodes)) node?.classList.add("aimed");
  }

  return {
    allow: (wanted) => (allowed = wanted),

    /** Mark the marker or line at this point; gives its orders and circuit. */
    pointAt(x, y) {
      const [item, group] = drawnAt(document.elementFromPoint(x, y)) ?? [];
      aim(group ? nodesOf(group) : []);
      return item ? { orders: item.orders, circuit: item.circuit ?? null } : null;
    },

    pointAway: () => aim([]),
  };
})();
