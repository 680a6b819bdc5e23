// The size and the look of each kind of box.

/** @typedef {{ x: number, y: number, width: number, height: number }} Rectangle */
/** @typedef {{ width: number, height: number, draw: (area: Rectangle, points: (slot: Slot) => boolean) => SVGElement[] }} Look */

/** The height of most boxes, and the side of one half of a pair. */
const SIDE = 40;
const MIDDLE = SIDE / 2;
/** A frame, a vector or a record is a table: a heading, and then a line for each slot. */
const HEADING = 32;
const LINE = 24;
/** The most characters in a value, a name and a line of code. */
const LENGTHS = { value: 14, name: 18, code: 17 };
/** The width of a character, which is 0.6 of the font's size in `page.css`. */
const ADVANCE = { large: 9.7, normal: 8.5 };

/**
 * How far down a table the middle of a slot's line is.
 * @param {number} index
 */
const lineMiddle = (index) => HEADING + (index + 0.5) * LINE;

/**
 * East Asian characters and emoji take two columns.
 * @param {string} text
 */
const columns = (text) => [...text].reduce((sum, it) => sum + (it >= "\u2e80" ? 2 : 1), 0);

/**
 * @param {string} text
 * @param {number} length
 */
function clip(text, length) {
  if (columns(text) <= length) return text;
  const kept = [...text].slice(0, length);
  while (columns(kept.join("")) >= length) kept.pop();
  return `${kept.join("")}…`;
}

/**
 * An expression on one or two lines.
 * @param {string} text
 */
function twoLines(text) {
  if (columns(text) <= LENGTHS.code) return [text];
  // A break between operands reads better than one inside an operand.
  const between = text.lastIndexOf(") ", LENGTHS.code - 1);
  const gap = between > 0 ? between + 1 : text.lastIndexOf(" ", LENGTHS.code);
  return (gap < 0 ? [text] : [text.slice(0, gap), text.slice(gap + 1)]).map((line) => clip(line, LENGTHS.code));
}

/**
 * @param {string} kind
 * @param {number} x
 * @param {number} y
 * @param {string} text
 */
const caption = (kind, x, y, text) => svgElement("text", { class: kind, x, y }, text);

/** @type {(area: Rectangle, rx: number) => SVGElement} */
const outline = (area, rx) => svgElement("rect", { class: "outline", ...area, rx });

/** @type {(cx: number, cy: number) => SVGElement} */
const dot = (cx, cy) => svgElement("circle", { cx, cy, r: 4.5 });

/** @param {Slot} slot */
const slotText = (slot) => (slot.to ? "…" : clip(slot.text, LENGTHS.value));

/** @param {Slot} slot */
const cellWidth = (slot) => Math.max(SIDE, Math.ceil(12 + ADVANCE.large * columns(slotText(slot))));

/**
 * @param {Slot} slot
 * @param {Rectangle} cell
 * @param {boolean} points
 */
const contents = (slot, { x, y, width }, points) =>
  points ? dot(x + MIDDLE, y + MIDDLE) : caption("value", x + width / 2, y + MIDDLE, slotText(slot));

/** @type {(box: Box) => Look} */
function pairLook({ slots }) {
  const widths = slots.map(cellWidth);
  return {
    width: widths[0] + widths[1],
    height: SIDE,
    draw: (area, points) => [
      outline(area, 3),
      svgElement("path", { class: "rule", d: `M${area.x + widths[0]} ${area.y}v${SIDE}` }),
      ...slots.map((slot, index) => {
        const cell = { ...area, x: area.x + index * widths[0], width: widths[index] };
        const isEmpty = slot.text === "()" && !slot.to;
        return isEmpty ? svgElement("path", { class: "rule", d: `M${cell.x} ${cell.y + SIDE}l${SIDE} ${-SIDE}` }) : contents(slot, cell, points(slot));
      }),
    ],
  };
}

/** @type {(box: Box) => Look} */
function variableLook({ label, slots: [slot] }) {
  const [name, width] = [clip(label, LENGTHS.name), cellWidth(slot)];
  return {
    width: Math.ceil(ADVANCE.large * columns(name)) + 8 + width,
    height: SIDE,
    draw(area, points) {
      const cell = { ...area, x: area.x + area.width - width, width };
      return [outline(cell, 3), caption("name", area.x, area.y + MIDDLE, name), contents(slot, cell, points(slot))];
    },
  };
}

/** @type {(box: Box) => Look} */
function definitionLook({ label }) {
  const text = `λ ${clip(label, LENGTHS.name)}`;
  return { width: Math.ceil(ADVANCE.normal * columns(text)), height: LINE, draw: ({ x, y }) => [caption("soft", x, y + LINE / 2, text)] };
}

/** @type {(box: Box) => Look} */
function tableLook({ label, detail, slots }) {
  const title = clip(detail, LENGTHS.name);
  const names = slots.map((slot) => clip(slot.name, LENGTHS.name));
  const lines = slots.map((slot, index) => columns(names[index]) + 2 + Math.max(2, columns(slotText(slot))));
  return {
    width: Math.ceil(20 + ADVANCE.normal * Math.max(6, columns(`${label} ${title}`), ...lines)),
    height: Math.max(SIDE, HEADING + slots.length * LINE),
    draw: (area, points) => [
      outline(area, 4),
      svgElement("path", { class: "divider", d: `M${area.x} ${area.y + HEADING - 2}h${area.width}` }),
      caption("heading", area.x + 10, area.y + HEADING / 2, label),
      caption("title", area.x + 10 + ADVANCE.normal * (columns(label) + 1), area.y + HEADING / 2, title),
      ...slots.map((slot, index) => {
        const [right, y] = [area.x + area.width, area.y + lineMiddle(index)];
        const held = points(slot) ? dot(right - MIDDLE, y) : caption("held", right - 10, y, slotText(slot));
        return svgElement("g", { class: "binding" }, caption("", area.x + 10, y, names[index]), held);
      }),
    ],
  };
}

/**
 * A thunk or a procedure: one or two lines of code, after the thunk's number.
 * @type {(box: Box) => Look}
 */
function codeLook({ shape, label, detail, number }) {
  const lines = detail ? [label, detail].map((line) => clip(line, LENGTHS.code)) : twoLines(label);
  const tag = number === null ? "" : `#${number}`;
  const indent = tag ? 13 + ADVANCE.normal * tag.length : 14;
  return {
    width: Math.ceil(Math.max(56, indent + ADVANCE.normal * Math.max(...lines.map(columns)) + (tag ? 8 : 14))),
    height: SIDE,
    draw: (area) => [
      outline(area, shape === "procedure" ? 12 : 8),
      caption("number", area.x + 7, area.y + MIDDLE, tag),
      ...lines.map((line, index) => {
        const y = area.y + MIDDLE + (index - (lines.length - 1) / 2) * 16;
        return caption(detail && index ? "soft" : "", area.x + indent, y, line);
      }),
    ],
  };
}

/** @type {(box: Box) => Look} */
function forcedLook({ label, number }) {
  const text = clip(label, LENGTHS.value);
  return {
    width: Math.ceil(Math.max(56, 16 + ADVANCE.large * columns(text))),
    height: SIDE,
    draw: (area) => [
      outline(area, 8),
      caption("number", area.x + 7, area.y + 10, `#${number}`),
      caption("value", area.x + area.width / 2, area.y + 27, text),
    ],
  };
}

/**
 * A thunk on a line of a frame.
 * @type {(box: Box) => Look}
 */
function seatedLook({ label, number }) {
  const [tag, text] = [`#${number}`, clip(label, LENGTHS.value)];
  const indent = 11 + ADVANCE.normal * tag.length;
  return {
    width: Math.ceil(indent + ADVANCE.normal * columns(text) + 6),
    height: LINE - 4,
    draw: (area) => [
      outline(area, 6),
      caption("number", area.x + 5, area.y + area.height / 2, tag),
      caption("", area.x + indent, area.y + area.height / 2, text),
    ],
  };
}

/**
 * How wide a frame must be to have a thunk on the line of a slot.
 * @type {(name: string, thunk: Look) => number}
 */
const widthWith = (name, thunk) => Math.ceil(24 + ADVANCE.normal * columns(clip(name, LENGTHS.name))) + thunk.width;

const LOOKS = {
  variable: variableLook,
  definition: definitionLook,
  frame: tableLook,
  object: tableLook,
  pair: pairLook,
  procedure: codeLook,
  delayed: codeLook,
  running: codeLook,
  forced: forcedLook,
};

/** @param {Box} box */
const lookOf = (box) => LOOKS[box.shape](box);
