// Shows one step of the recording at a time. Text from the program only ever becomes text nodes.

import { Picture } from "./picture.js";

/** @import { Excerpt, Step, PageData } from "./data.js" */

/** Of a long source, only this many bytes on each side of the current expression are shown. */
const WINDOW = 20_000;
const NEWLINE = 10;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} name
 * @param {(Node | string)[]} children
 */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

/** @type {PageData} */
const data = JSON.parse(byId("data").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const picture = new Picture(data, byId("canvas"));
// The recording counts in bytes of UTF-8.
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
const sources = data.sources.map((source) => encoder.encode(source.text.trimEnd()));
const output = encoder.encode(data.output);
const lastStep = data.steps.length - 1;
let current = 0;

/**
 * The lines of one source, with the step's places marked.
 * @param {number} index
 * @param {Step} step
 */
function listing(index, step) {
  const bytes = sources[index];
  const [at, cause] = [step.at, step.cause].map((it) => (it?.source === index ? it : null));
  const centre = (at ?? cause)?.start ?? 0;
  const from = bytes.length > 2 * WINDOW ? Math.max(0, centre - WINDOW) : 0;
  const to = Math.min(bytes.length, from + 2 * WINDOW);
  let number = data.sources[index].line;
  for (let offset = 0; offset < from; offset++) number += Number(bytes[offset] === NEWLINE);
  const lines = [];
  for (let start = from; start <= to; number++) {
    const length = bytes.subarray(start, to).indexOf(NEWLINE);
    const end = length < 0 ? to : start + length;
    const line = element("div", ...markedText(bytes, start, end, at, cause));
    line.className = "line";
    line.dataset.number = String(number);
    lines.push(line);
    start = end + 1;
  }
  return lines;
}

/**
 * @param {Uint8Array} bytes
 * @param {number} start
 * @param {number} end
 * @param {Excerpt | null} at
 * @param {Excerpt | null} cause
 */
function markedText(bytes, start, end, at, cause) {
  let indent = start;
  while (indent < end && bytes[indent] <= 32) indent++;
  /**
   * The text from `from` to `to`, with the part that lies in `excerpt` wrapped.
   * @param {number} from
   * @param {number} to
   * @param {Excerpt | null} excerpt
   * @param {(from: number, to: number) => (Node | string)[]} inner
   * @param {() => HTMLElement} wrapper
   */
  function split(from, to, excerpt, inner, wrapper) {
    const [left, right] = [Math.max(from, indent, excerpt?.start ?? to), Math.min(to, excerpt?.end ?? from)];
    if (left >= right) return inner(from, to);
    const wrapped = wrapper();
    wrapped.append(...inner(left, right));
    return [...inner(from, left), wrapped, ...inner(right, to)];
  }
  /** @type {(from: number, to: number) => (Node | string)[]} */
  const plain = (from, to) => [decoder.decode(bytes.subarray(from, to))];
  /** @type {typeof plain} */
  const underlined = (from, to) => split(from, to, cause, plain, () => Object.assign(element("span"), { className: "cause" }));
  return split(start, end, at, underlined, () => element("mark"));
}

/** @param {Step} step */
function showSource(step) {
  const panel = byId("source");
  const parts = data.sources.flatMap(({ name }, index) => {
    const isNew = data.sources.length > 1 && name !== data.sources[index - 1]?.name;
    return [...(isNew ? [element("h3", name)] : []), ...listing(index, step)];
  });
  const shown = document.createDocumentFragment();
  for (const part of parts) shown.append(part);
  panel.replaceChildren(shown);
  const lit = panel.querySelector("mark") ?? panel.querySelector(".cause");
  if (lit instanceof HTMLElement) {
    const top = lit.offsetTop - panel.scrollTop;
    if (top < 0 || top + 2 * lit.offsetHeight > panel.clientHeight) panel.scrollTop = lit.offsetTop - panel.clientHeight / 3;
  }
}

/** @param {Step} step */
function showPending({ pending, depth }) {
  const items = pending.map(({ number, expression, need }) =>
    element("li", element("b", `#${number}`), " ", element("code", expression), " ", element("span", need)),
  );
  if (depth > pending.length) items.push(element("li", `and ${depth - pending.length} more`));
  byId("pending").replaceChildren(...items);
}

/** @param {number} wanted */
function show(wanted) {
  current = Math.max(0, Math.min(wanted, lastStep));
  const step = data.steps[current];
  if (!step) return;
  document.body.dataset.kind = byId("kind").textContent = step.kind;
  byId("sentence").replaceChildren(...step.sentence.map((part, index) => (index % 2 ? element("code", part) : part)));
  byId("position").textContent = `Step ${current + 1} of ${lastStep + 1}`;
  slider.value = String(current + 1);
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(current === 0);
  for (const id of ["next", "last", "skip"]) byId(id).ariaDisabled = String(current === lastStep);
  showSource(step);
  showPending(step);
  byId("output").textContent = decoder.decode(output.subarray(0, step.printed));
  byId("output").scrollTop = byId("output").scrollHeight;
  picture.draw(current);
}

/**
 * The nearest step that starts a top-level form.
 * @param {1 | -1} direction
 */
function nearestForm(direction) {
  let index = current + direction;
  while (data.steps[index] && data.steps[index].kind !== "form") index += direction;
  return index;
}

/** Each way to move: its button, its keys, and the step that it leads to. */
const MOVES = [
  { button: "first", keys: ["Home"], target: () => 0 },
  { button: "back", keys: ["ArrowLeft", "PageUp"], target: () => current - 1 },
  { button: "next", keys: ["ArrowRight", "PageDown", " "], target: () => current + 1 },
  { button: "last", keys: ["End"], target: () => lastStep },
  { button: "skip", keys: ["ArrowDown"], target: () => nearestForm(1) },
  { button: null, keys: ["ArrowUp"], target: () => nearestForm(-1) },
];

/** @param {KeyboardEvent} event */
function onKey(event) {
  const move = MOVES.find(({ keys }) => keys.includes(event.key));
  const pressesButton = event.key === " " && event.target instanceof HTMLButtonElement;
  if (!move || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(move.target());
}

/** Long lists get the window's whole width, if that lets them be drawn larger. */
function arrange() {
  const [beside, below] = [false, true].map((wide) => {
    document.body.classList.toggle("wide", wide);
    return picture.fit();
  });
  document.body.classList.toggle("wide", beside < 1 && below > 1.1 * beside);
  show(current);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

for (const { button, target } of MOVES) if (button) byId(button).addEventListener("click", () => show(target()));
byId("theme").addEventListener("click", switchTheme);
slider.max = String(lastStep + 1);
slider.addEventListener("input", () => show(slider.valueAsNumber - 1));
addEventListener("keydown", onKey);
addEventListener("resize", arrange);

document.title = ["leval", ...data.sources.slice(-1).map((source) => source.name)].join(": ");
byId("strategy").textContent = data.strategy;
byId("cut").hidden = !data.cut;
byId("cut").textContent = `The recording was cut after ${data.steps.length.toLocaleString("en")} steps. The program ran on.`;
arrange();
