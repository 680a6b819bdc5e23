// Draws the boxes and pointers of one step.

import { layOut } from "./layout.js";

/** @import { Box, Slot, PageData } from "./data.js" */
/** @typedef {{ x: number, y: number, width: number, height: number }} Frame */
/** @typedef {{ x: number, y: number }} Point */

const MARGIN = { x: 16, y: 44 };
const VARIABLE_WIDTH = 96;
const COLUMN_WIDTH = 158;
const ROW_HEIGHT = 94;
const THUNK_WIDTH = 142;
/** The side of one half of a pair. */
const HALF = 40;
const LINE_HEIGHT = 16;
const LINE_LENGTH = 15;
/** The picture shrinks to fit as far as the first of these, and then scrolls. Both are per rem. */
const SCALES = { least: 0.05, most: 0.085 };

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function shape(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} kind
 * @param {number} x
 * @param {number} y
 * @param {string} text
 */
const caption = (kind, x, y, text) => shape("text", { class: kind, x, y }, text);

/**
 * @param {string} text
 * @param {number} length
 */
function clip(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

/**
 * An expression on one or two lines.
 * @param {string} text
 */
function twoLines(text) {
  if (text.length <= LINE_LENGTH) return [text];
  // A break between operands reads better than one inside an operand.
  const between = text.lastIndexOf(") ", LINE_LENGTH - 1);
  const gap = between > 0 ? between + 1 : text.lastIndexOf(" ", LINE_LENGTH);
  return gap < 0 ? [clip(text, LINE_LENGTH)] : [text.slice(0, gap), clip(text.slice(gap + 1), LINE_LENGTH)];
}

/** @param {Slot[]} slots */
const holdings = (slots) => slots.map(({ name, text }) => (name ? `${name}=${text === "_" ? "…" : text}` : text)).join(" ");

/** @param {Slot} slot */
const slotWidth = (slot) => (slot.to ? HALF : Math.max(HALF, 14 + 10 * clip(slot.text, 8).length));

/**
 * @param {Box} box
 * @param {{ row: number, column: number }} cell
 * @returns {Frame}
 */
function frameOf(box, { row, column }) {
  const x = MARGIN.x + (column === 0 ? 0 : VARIABLE_WIDTH + (column - 1) * COLUMN_WIDTH);
  const y = MARGIN.y + row * ROW_HEIGHT;
  if (box.shape === "forced") {
    return { x, y, width: Math.max(HALF + 8, 22 + 10.3 * clip(box.label, 12).length), height: HALF };
  }
  if (box.shape === "pair" || box.shape === "variable") {
    const width = box.slots.reduce((sum, slot) => sum + slotWidth(slot), 0);
    return { x, y, width: Math.min(width, THUNK_WIDTH), height: HALF };
  }
  const lines = twoLines(box.label).length + Math.min(box.slots.length, 1);
  return { x, y, width: THUNK_WIDTH, height: Math.max(HALF, 12 + lines * LINE_HEIGHT) };
}

/**
 * The path of a pointer. It is straight to a neighbour, and otherwise curves around the row.
 * @param {Point} start
 * @param {Frame} from
 * @param {Frame} to
 */
function route({ x, y }, from, to) {
  const [entry, middle] = [to.x + HALF / 2, to.y + HALF / 2];
  if (to.y === from.y && to.x > x && to.x - from.x <= COLUMN_WIDTH) return `M${x} ${y}L${to.x - 2} ${middle}`;
  if (to.y === from.y) {
    const top = to.y - Math.min(52, 34 + Math.abs(x - entry) / 20);
    return `M${x} ${y}C${x + 14} ${top - 10} ${entry} ${top} ${entry} ${to.y - 2}`;
  }
  if (from.x === MARGIN.x) return `M${x} ${y}C${x + 70} ${y} ${to.x - 60} ${middle} ${to.x - 2} ${middle}`;
  if (to.y > from.y) return `M${x} ${y}C${x} ${y + 46} ${entry} ${to.y - 48} ${entry} ${to.y - 2}`;
  // From below it comes in at the right, clear of the pointer that leaves a pair's car.
  const [right, bottom] = [to.x + to.width - 12, to.y + to.height + 2];
  return `M${x} ${y}C${x} ${y - 46} ${right} ${bottom + 46} ${right} ${bottom}`;
}

/**
 * The path from a thunk or an object to something that it holds.
 * @param {Frame} from
 * @param {Frame} to
 */
function routeFromEdge(from, to) {
  const x = from.x + from.width * 0.75;
  if (to.y !== from.y) return route({ x, y: to.y > from.y ? from.y + from.height : from.y }, from, to);
  const [start, entry, end] = [from.y + from.height, to.x + to.width - 12, to.y + to.height + 2];
  return `M${x} ${start}C${x} ${start + 26} ${entry} ${end + 40} ${entry} ${end}`;
}

/**
 * A pair or a variable: cells side by side, each with a value or the start of a pointer.
 * @param {Box} box
 * @param {Frame} frame
 * @param {Map<string, Frame>} frames
 */
function drawCells(box, frame, frames) {
  const [parts, pointers] = /** @type {SVGElement[][]} */ ([[], []]);
  const squeeze = frame.width / box.slots.reduce((sum, slot) => sum + slotWidth(slot), 0);
  let left = frame.x;
  for (const slot of box.slots) {
    const width = slotWidth(slot) * squeeze;
    const centre = { x: left + width / 2, y: frame.y + HALF / 2 };
    const target = frames.get(slot.to ?? "");
    parts.push(shape("rect", { class: "frame", x: left, y: frame.y, width, height: HALF, rx: 3 }));
    if (target) {
      parts.push(shape("circle", { cx: centre.x, cy: centre.y, r: 4.5 }));
      pointers.push(pointer("pointer", box, slot, route(centre, frame, target)));
    } else if (slot.text === "()" && box.shape === "pair") {
      parts.push(shape("path", { class: "frame", d: `M${left} ${frame.y + HALF}l${width} ${-HALF}` }));
    } else {
      parts.push(caption("value", centre.x, centre.y, slot.to ? "…" : clip(slot.text, Math.floor(8 * squeeze))));
    }
    left += width;
  }
  if (box.shape === "variable") parts.push(caption("name", frame.x, frame.y - 13, clip(box.label, 12)));
  return { parts, pointers };
}

/**
 * A thunk or an object: a label, over the variables that it holds.
 * @param {Box} box
 * @param {Frame} frame
 * @param {Map<string, Frame>} frames
 */
function drawLabelled(box, frame, frames) {
  const parts = [shape("rect", { class: "frame", ...frame, rx: box.number === null ? 3 : 12 })];
  const lines = box.shape === "forced" ? [["value", clip(box.label, 12)]] : twoLines(box.label).map((line) => ["centred", line]);
  if (box.slots.length > 0) lines.push(["centred holds", clip(holdings(box.slots), 18)]);
  lines.forEach(([kind, line], index) => {
    const y = frame.y + frame.height / 2 + (index - (lines.length - 1) / 2) * LINE_HEIGHT;
    parts.push(caption(kind, frame.x + frame.width / 2, y, line));
  });
  if (box.number !== null) parts.push(caption("number", frame.x + 30, frame.y - 11, `#${box.number}`));
  const pointers = box.slots.flatMap((slot) => {
    const target = frames.get(slot.to ?? "");
    const kind = box.number === null ? "pointer" : "pointer capture";
    return target ? [pointer(kind, box, slot, routeFromEdge(frame, target))] : [];
  });
  return { parts, pointers };
}

/**
 * @param {string} kind
 * @param {Box} box
 * @param {Slot} slot
 * @param {string} d
 */
const pointer = (kind, box, slot, d) => shape("path", { class: kind, d, "data-from": box.id, "data-to": slot.to ?? "" });

export class Picture {
  /**
   * @param {PageData} data
   * @param {HTMLElement} canvas
   */
  constructor(data, canvas) {
    this.data = data;
    this.canvas = canvas;
    const places = layOut(data);
    this.frames = data.steps.map((step, time) => step.boxes.map((box, index) => frameOf(data.boxes[box], places[time][index])));
    this.extent = extentOf(this.frames.flat());
  }

  /** The scale at which all that the recording ever shows would just fit. */
  fit() {
    return Math.min((this.canvas.offsetWidth - 2) / this.extent.x, (this.canvas.offsetHeight - 2) / this.extent.y);
  }

  /** @param {number} time The index of a step. */
  draw(time) {
    const { data, canvas } = this;
    const step = data.steps[time];
    const boxes = step.boxes.map((index) => data.boxes[index]);
    const frames = new Map(boxes.map((box, index) => [box.id, this.frames[time][index]]));
    const [groups, pointers] = /** @type {SVGElement[][]} */ ([[], []]);
    for (const [index, box] of boxes.entries()) {
      const frame = this.frames[time][index];
      const hasCells = box.shape === "pair" || box.shape === "variable";
      const drawn = (hasCells ? drawCells : drawLabelled)(box, frame, frames);
      const names = step.tags.filter((tag) => tag.to === box.id).map((tag) => tag.name);
      const indent = box.number === null ? 30 : 46 + 8.5 * String(box.number).length;
      if (names.length > 0) drawn.parts.push(caption("tag", frame.x + indent, frame.y - 11, clip(names.join(", "), 11)));
      if (box.id === step.focus) drawn.parts.unshift(shape("rect", { class: "halo", ...frame, rx: hasCells ? 3 : 12 }));
      const title = shape("title", {}, `${box.label} ${holdings(box.slots)}`.trim());
      groups.push(shape("g", { class: box.shape, "data-id": box.id }, title, ...drawn.parts));
      pointers.push(...drawn.pointers);
    }
    // One scale serves the whole recording, so that nothing jumps as the picture grows.
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const scale = Math.min(Math.max(this.fit(), SCALES.least * rem), SCALES.most * rem);
    const { x: width, y: height } = extentOf([...frames.values()]);
    const head = { id: "head", viewBox: "0 0 10 10", refX: 8, refY: 5, orient: "auto", markerUnits: "userSpaceOnUse", markerWidth: 11, markerHeight: 11 };
    const marker = shape("marker", head, shape("path", { d: "M0 0L10 5L0 10z" }));
    const size = { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale };
    const label = { role: "img", "aria-label": "The program's variables, pairs and thunks" };
    canvas.replaceChildren(shape("svg", { ...size, ...label }, marker, ...groups, ...pointers));
    const focus = frames.get(step.focus ?? "") ?? this.frames[time][0];
    if (focus && (step.focus || step.kind === "form")) reveal(canvas, focus, scale);
  }
}

/**
 * @param {Frame[]} frames
 * @returns {Point}
 */
function extentOf(frames) {
  return {
    x: frames.reduce((most, frame) => Math.max(most, frame.x + frame.width), 0) + MARGIN.x,
    y: frames.reduce((most, frame) => Math.max(most, frame.y + frame.height), 0) + MARGIN.y / 2,
  };
}

/**
 * Scrolls no further than it takes to bring a box into view.
 * @param {HTMLElement} canvas
 * @param {Frame} frame
 * @param {number} scale
 */
function reveal(canvas, { x, y, width, height }, scale) {
  const [right, bottom] = [(x + width + COLUMN_WIDTH) * scale, (y + height + MARGIN.y) * scale];
  canvas.scrollLeft = Math.min(Math.max(canvas.scrollLeft, right - canvas.clientWidth), (x - COLUMN_WIDTH) * scale);
  canvas.scrollTop = Math.min(Math.max(canvas.scrollTop, bottom - canvas.clientHeight), (y - MARGIN.y) * scale);
}
