// Keeps markers and labels off each other. Everything here is in pixels.
"use strict";

/** The rectangles that are taken, filed by grid cell so that a test looks at few besides its neighbours. */
class Space {
  static CELL = 48;
  #cells = new Map();

  #keys({ min, max }) {
    const keys = [];
    for (let x = Math.floor(min.x / Space.CELL); x * Space.CELL <= max.x; x++)
      for (let y = Math.floor(min.y / Space.CELL); y * Space.CELL <= max.y; y++) keys.push((x << 14) ^ y);
    return keys;
  }

  isFree(box) {
    for (const key of this.#keys(box))
      if (this.#cells.get(key)?.some((taken) => taken.overlaps(box))) return false;
    return true;
  }

  take(box) {
    for (const key of this.#keys(box)) {
      if (!this.#cells.has(key)) this.#cells.set(key, []);
      this.#cells.get(key).push(box);
    }
  }
}

function boxAround(centre, width, height = width) {
  const half = L.point(width / 2, height / 2);
  return L.bounds(centre.subtract(half), centre.add(half));
}

/** The space that a map's legend, scale and buttons take. */
function spaceAroundPanels(map) {
  const space = new Space();
  const { left, top } = map.getContainer().getBoundingClientRect();
  const origin = map.getPixelBounds().min.subtract([left, top]);
  for (const panel of map.getContainer().querySelectorAll(".leaflet-control")) {
    const box = panel.getBoundingClientRect();
    if (box.width) space.take(L.bounds(origin.add([box.left, box.top]), origin.add([box.right, box.bottom])));
  }
  return space;
}

/** The space that lines take inside `frame`, as a string of beads along each. */
function spaceAlong(lines, frame) {
  const space = new Space();
  for (const line of lines)
    for (let index = 1; index < line.length; index++) {
      const [from, to] = L.LineUtil.clipSegment(line[index - 1], line[index], frame) || [];
      const beads = from ? Math.ceil(from.distanceTo(to) / 10) : 0;
      for (let bead = 0; bead < beads; bead++)
        space.take(boxAround(from.add(to.subtract(from).multiplyBy(bead / beads)), 3));
    }
  return space;
}

/** The point halfway along a line, with the line's direction there and its whole length. */
function halfway(points) {
  const lengths = points.slice(1).map((point, index) => point.distanceTo(points[index]));
  const length = lengths.reduce((sum, part) => sum + part, 0);
  let index = 0;
  let left = length / 2;
  while (left > lengths[index]) left -= lengths[index++];
  const direction = points[index + 1].subtract(points[index]).divideBy(lengths[index] || 1);
  return { point: points[index].add(direction.multiplyBy(left)), direction, length };
}
