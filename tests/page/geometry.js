// Measures what the browser drew, and finds what is wrong with it.

/** @import { Page } from "playwright-core" */

/** @typedef {{ id: string, left: number, top: number, right: number, bottom: number, spills: boolean, isSeated: boolean }} Box */
/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ from: string, to: string, points: Point[] }} Arrow */
/** @typedef {{ boxes: Box[], arrows: Arrow[] }} Drawing */

/**
 * The drawing at the current step and the next ones, in the picture's own pixels.
 * @param {Page} page
 * @param {number} [count] How many steps, if not all.
 * @returns {Promise<Drawing[]>}
 */
export async function measure(page, count) {
  const text = await page.evaluate((count) => {
    const scene = /** @type {SVGGElement} */ (document.querySelector("#scene"));
    /** @param {Element} box */
    function measureBox(box) {
      const toPicture = scene.getScreenCTM()?.inverse();
      const areas = [...box.querySelectorAll(".outline:not(#halo), text:not(:empty)")].map((part) => {
        const { left, top, right, bottom } = part.getBoundingClientRect();
        const corners = [new DOMPoint(left, top), new DOMPoint(right, bottom)].map((it) => it.matrixTransform(toPicture));
        return corners.flatMap(({ x, y }) => [x, y].map((it) => Math.round(it * 10) / 10));
      });
      const [left, top, right, bottom] = [Math.min, Math.min, Math.max, Math.max].map((pick, side) => pick(...areas.map((area) => area[side])));
      const spills = !box.matches(".variable") && (left < areas[0][0] || right > areas[0][2]);
      return { id: box.getAttribute("data-id"), left, top, right, bottom, spills, isSeated: box.matches(".seated") };
    }
    /** @param {Element} arrow Its points are those that it passes through and those that its bends aim at. */
    function measureArrow(arrow) {
      const points = [...(arrow.getAttribute("d") ?? "").matchAll(/([-\d.e]+) ([-\d.e]+)/g)].map(([, x, y]) => ({ x: Number(x), y: Number(y) }));
      return { from: arrow.getAttribute("data-from"), to: arrow.getAttribute("data-to"), points };
    }
    const drawings = Array.from({ length: count ?? Number(document.querySelector("#slider")?.getAttribute("max")) }, (_, index) => {
      if (index > 0) document.getElementById("next")?.click();
      return { boxes: [...scene.querySelectorAll(".box")].map(measureBox), arrows: [...scene.querySelectorAll(".arrow")].map(measureArrow) };
    });
    return JSON.stringify(drawings);
  }, count);
  return JSON.parse(text);
}

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Area */

/** @type {(one: Area, other: Area) => { across: number, down: number }} Each is negative across a gap. */
const shared = (one, other) => ({
  across: Math.min(one.right, other.right) - Math.max(one.left, other.left),
  down: Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top),
});

/** @type {(one: Area, other: Area) => boolean} */
const touch = (one, other) => Object.values(shared(one, other)).every((length) => length >= 0);

/** @type {(...points: Point[]) => Area} */
function around(...points) {
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

/** @type {(area: Area, by: number) => Area} */
const grown = ({ left, top, right, bottom }, by) => ({ left: left - by, top: top - by, right: right + by, bottom: bottom + by });

/** @type {(thunk: Box | undefined, frame: Box) => boolean} Whether a thunk lies wholly inside a frame, on one of its lines. */
const sitsIn = (thunk, frame) =>
  !!thunk?.isSeated && frame.id.startsWith("frame") && thunk.left > frame.left && thunk.right < frame.right && thunk.top > frame.top && thunk.bottom < frame.bottom + 1;

/** @param {Arrow} arrow */
const segmentsOf = ({ points }) => points.slice(1).map((point, index) => around(points[index], point));

/**
 * @param {Arrow} arrow
 * @param {Box[]} boxes
 */
function* arrowFaults(arrow, boxes) {
  const [name, segments] = [`${arrow.from} to ${arrow.to}`, segmentsOf(arrow)];
  const source = boxes.find((box) => box.id === arrow.from);
  for (const box of boxes) {
    const [isSource, isTarget] = [box.id === arrow.from, box.id === arrow.to];
    // An arrow starts inside its own box, and ends at the edge of the one that it points to.
    const passing = segments.slice(Number(isSource || sitsIn(source, box)));
    if (passing.some((segment) => touch(segment, grown(box, isSource || isTarget ? -1.5 : 2)))) yield `through: ${name} passes ${box.id}`;
    const ends = [...(isSource ? [arrow.points[0]] : []), ...(isTarget ? arrow.points.slice(-1) : [])];
    if (ends.some((end) => !touch(around(end), grown(box, 2)))) yield `astray: ${name} misses ${box.id}`;
  }
}

/** @type {(one: Area, other: Area) => boolean} Whether two segments lie along each other. */
function runTogether(one, other) {
  const { across, down } = shared(one, other);
  return Math.max(across, down) > 2 && Math.min(across, down) > -3;
}

/**
 * @param {Drawing} drawing
 * @param {Map<string, Box>} earlier Each box as it was last seen.
 */
function* drawingFaults({ boxes, arrows }, earlier) {
  for (const [index, box] of boxes.entries()) {
    for (const other of boxes.slice(0, index)) if (touch(box, other) && !sitsIn(box, other) && !sitsIn(other, box)) yield `overlap: ${box.id} and ${other.id}`;
    if (box.spills) yield `spill: the text of ${box.id}`;
    const before = earlier.get(box.id) ?? box;
    // One corner stays put even when a box's contents change.
    const sides = /** @type {const} */ (["top", box.isSeated || box.id.startsWith("variable") ? "right" : "left"]);
    if (sides.some((side) => Math.abs(before[side] - box[side]) > 1)) yield `moved: ${box.id}`;
    earlier.set(box.id, box);
  }
  const segments = arrows.map(segmentsOf);
  for (const [index, arrow] of arrows.entries()) {
    yield* arrowFaults(arrow, boxes);
    for (const [otherIndex, other] of arrows.slice(0, index).entries()) {
      const merges = segments[index].some((one) => segments[otherIndex].some((another) => runTogether(one, another)));
      if (merges) yield `merged: ${arrow.from} to ${arrow.to}, and ${other.from} to ${other.to}`;
    }
  }
}

/** @param {Drawing[]} drawings One for each step. */
export function faults(drawings) {
  const earlier = new Map();
  return drawings.flatMap((drawing, index) => [...drawingFaults(drawing, earlier)].map((fault) => `${fault}, at step ${index + 1}`));
}
