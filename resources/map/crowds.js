// Decides what stands where markers crowd. None is ever drawn farther from its place than its own width.
// Everything here is in pixels.
"use strict";

const FULL = 20;
const [COUNT_WIDTH, COUNT_HEIGHT] = [23, 17];
const DOT = 10;
const DIGIT_WIDTH = 6.5;
// Which is drawn above which.
const RANKS = { faded: 0, base: 1, other: 2, unplanned: 3, leading: 4 };

const isBase = ({ kind }) => kind === "depot" || kind === "base";
const centreOf = (members) => L.bounds(members.map(({ point }) => point)).getCenter();
const farthest = (members, spot) => Math.max(...members.map(({ point }) => point.distanceTo(spot)));
const boxOf = ({ spot, width, height }) => boxAround(spot, width - 2, height - 2);

/** `1–3, 7` for the stops 1, 2, 3 and 7. */
function numberRanges(numbers) {
  const runs = [];
  for (const number of numbers)
    if (runs.at(-1)?.at(-1) === number - 1) runs.at(-1).push(number);
    else runs.push([number]);
  return runs.map((run) => (run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0])).join(", ");
}

/** A marker of full size. That of a circuit's stops has their numbers. */
function fullGroup(markers, rank) {
  const members = markers.toSorted((a, b) => a.number - b.number);
  const label = members[0].number ? numberRanges(members.map(({ number }) => number)) : "";
  const width = Math.max(FULL, Math.round(label.length * DIGIT_WIDTH + (label.length > 2 ? 11 : 7)));
  return { members, label, rank, spot: centreOf(members), width, height: FULL, isSmall: false };
}

/** The nearest two groups that cover each other and can share a marker, with that marker's group. */
function nextMerger(groups) {
  const pairs = groups.flatMap((a, n) => groups.slice(n + 1).filter((b) => boxOf(a).overlaps(boxOf(b))).map((b) => [a, b]));
  for (const [a, b] of pairs.sort(([a, b], [c, d]) => a.spot.distanceTo(b.spot) - c.spot.distanceTo(d.spot))) {
    const both = fullGroup([...a.members, ...b.members], RANKS.leading);
    if (farthest(both.members, both.spot) <= both.width - 2) return [a, b, both];
  }
  return null;
}

function leadingGroups(markers) {
  const groups = new Set(markers.map((marker) => fullGroup([marker], RANKS.leading)));
  for (let merger; (merger = nextMerger([...groups])); ) {
    const [a, b, both] = merger;
    groups.add(both).delete(a);
    groups.delete(b);
  }
  return [...groups];
}

/** The group on the nearest free spot that keeps it by its places, as beside the depot; or else unmoved. */
function besideOthers(group, space) {
  for (let radius = 0; radius < group.width; radius += 2)
    for (let step = 0; step < (radius ? 16 : 1); step++) {
      const turn = (step * Math.PI) / 8;
      const moved = { ...group, spot: group.spot.add([radius * Math.cos(turn), radius * Math.sin(turn)]) };
      if (farthest(group.members, moved.spot) <= group.width - 2 && space.isFree(boxOf(moved))) return moved;
    }
  return group;
}

/** Lists of markers that lie so near to their first that even dots would hide each other, or within `reach`. */
function heaps(markers, reach = DOT - 3) {
  const found = [];
  for (const marker of markers) {
    const isNear = (heap) => heap[0].point.distanceTo(marker.point) < (heap[1] ? Math.max(reach, COUNT_HEIGHT - 3) : reach);
    const heap = found.find(isNear);
    if (heap) heap.push(marker);
    else found.push([marker]);
  }
  return found;
}

/** A dot for one marker, and a count for more. All but a stop need some room to show their shape. */
function smallGroup(members, rank) {
  const dot = members[0].kind === "stop" ? DOT : DOT + 4;
  const [width, height] = members.length > 1 ? [COUNT_WIDTH + 6 * (members.length > 9), COUNT_HEIGHT] : [dot, dot];
  return { members, label: "", rank, spot: centreOf(members), width, height, isSmall: true };
}

/** The groups that have room for their full size. If most have none, a few large ones would only distract. */
function enlarged(groups, space) {
  const grown = [];
  const boxes = groups.map(boxOf);
  for (const [index, group] of groups.entries()) {
    const [{ circuit, kind }, ...more] = group.members;
    if (kind === "order" || more.some((marker) => !marker.number || marker.circuit !== circuit)) continue;
    const full = fullGroup(group.members, group.rank);
    const box = boxAround(full.spot, full.width + 2, full.height + 2);
    if (!space.isFree(box) || boxes.some((other, n) => n !== index && other.overlaps(box))) continue;
    grown.push(full);
    boxes[index] = boxOf(full);
  }
  return 2 * grown.length < groups.length ? [] : grown;
}

/**
 * Groups the markers, each of which has its `point`, and takes their room in `space`. Those that `lead` keep
 * their size. The others do where they have room, unless they are `faded`.
 */
function layOut(markers, space, faded) {
  const take = (group) => (space.take(boxOf(group)), group);
  const bases = markers.filter(isBase).map((marker) => take(fullGroup([marker], RANKS.base)));
  const leading = leadingGroups(markers.filter(({ leads }) => leads)).map((group) => take(besideOthers(group, space)));
  // In an order that no edit changes, the heaps stay as they are. No count hides an unplanned order.
  const rest = markers.filter((each) => !each.leads && !isBase(each)).sort((a, b) => (a.orders[0] < b.orders[0] ? -1 : 1));
  const shrunk = (some, reach) =>
    ["other", "unplanned"].flatMap((rank) =>
      heaps(some.filter(({ kind }) => (kind === "unplanned") === (rank === "unplanned")), reach)
        .map((members) => smallGroup(members, faded ? RANKS.faded : RANKS[rank])),
    );
  const full = faded ? [] : enlarged(shrunk(rest, FULL - 2), space);
  const shown = new Set(full.flatMap(({ members }) => members));
  const small = shrunk(rest.filter((marker) => !shown.has(marker)))
    .map((group) => (group.members.length > 1 ? besideOthers(group, space) : group));
  return [...bases, ...leading, ...[...full, ...small].map(take)];
}
