// Shows one step of the recording at a time, and moves between steps.

const ZOOM_STEP = 1.25;
const PAN_STEP = 80;

/** @type {PageData} */
const data = JSON.parse(byId("data").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const picture = new Picture(data);
const camera = new Camera(byId("canvas"), byId("scene"));
const listing = new Listing(data, byId("source"));
const output = encoder.encode(data.output);
const lastStep = data.steps.length - 1;
let current = 0;
/** The area that the current step's picture takes. */
let drawn = picture.extent;

/** @param {number} wanted */
function show(wanted) {
  current = clamp(wanted, 0, lastStep);
  const step = data.steps[current];
  if (!step) return;
  document.body.dataset.kind = byId("kind").textContent = step.kind;
  byId("sentence").replaceChildren(...step.sentence.map((part, index) => (index % 2 ? element("code", ...unbroken(part)) : part)));
  byId("position").textContent = `Step ${current + 1} of ${lastStep + 1}`;
  slider.value = String(current + 1);
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(current === 0);
  for (const id of ["next", "over", "out", "last", "skip"]) byId(id).ariaDisabled = String(current === lastStep);
  showStack(step);
  showOutput(output, step.printed, data.cut && current === lastStep);
  const { drawing, area, focus } = picture.draw(current);
  byId("scene").replaceChildren(...drawing);
  drawn = area;
  showRewrites(data.rewrites, step);
  listing.show(step);
  byId("output").scrollTop = byId("output").scrollHeight;
  camera.follow(area, focus);
}

let addressTimer = 0;

/**
 * Shows a step, and soon puts it in the address. Browsers limit how often that may change.
 * @param {number} wanted
 */
function go(wanted) {
  show(wanted);
  window.clearTimeout(addressTimer);
  addressTimer = window.setTimeout(() => {
    try {
      history.replaceState(null, "", `#step=${current + 1}`);
    } catch {
      // A sandboxed frame has no address of its own to change.
    }
  }, 100);
}

const stepInAddress = () => Number(/^#step=(\d+)$/.exec(location.hash)?.[1] ?? 1) - 1;

/**
 * The nearest step that is wanted, or else the end of the recording.
 * @param {1 | -1} direction
 * @param {(step: Step) => boolean} isWanted
 */
function nearestStep(direction, isWanted) {
  let index = current + direction;
  while (data.steps[index] && !isWanted(data.steps[index])) index += direction;
  return index;
}

/** @param {Step} step */
const startsForm = (step) => step.kind === "form";

/** The end of the innermost call or forcing, or outside any, the next form. */
const stepOut = () => nearestStep(1, (step) => step.depth < data.steps[current].depth || startsForm(step));

const stepOver = () => (data.steps[current]?.enters ? stepOut() : current + 1);

/** Each command: its button, its keys, and what it does. */
const COMMANDS = [
  { button: "first", keys: ["Home"], run: () => go(0) },
  { button: "back", keys: ["ArrowLeft", "PageUp"], run: () => go(current - 1) },
  { button: "next", keys: ["ArrowRight", "PageDown", " "], run: () => go(current + 1) },
  { button: "over", keys: ["o"], run: () => go(stepOver()) },
  { button: "out", keys: ["u"], run: () => go(stepOut()) },
  { button: "last", keys: ["End"], run: () => go(lastStep) },
  { button: "skip", keys: ["ArrowDown"], run: () => go(nearestStep(1, startsForm)) },
  { keys: ["ArrowUp"], run: () => go(nearestStep(-1, startsForm)) },
  { button: "zoom-in", keys: ["+", "="], run: () => camera.zoom(ZOOM_STEP) },
  { button: "zoom-out", keys: ["-"], run: () => camera.zoom(1 / ZOOM_STEP) },
  { button: "fit", keys: ["f"], run: () => camera.fit(drawn) },
  { keys: ["Shift+ArrowLeft"], run: () => camera.pan(PAN_STEP, 0) },
  { keys: ["Shift+ArrowRight"], run: () => camera.pan(-PAN_STEP, 0) },
  { keys: ["Shift+ArrowUp"], run: () => camera.pan(0, PAN_STEP) },
  { keys: ["Shift+ArrowDown"], run: () => camera.pan(0, -PAN_STEP) },
  { keys: ["Escape"], run: () => tellHost("close") },
  { button: "theme", keys: [], run: switchTheme },
];

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : `${event.shiftKey ? "Shift+" : ""}${event.key}`;
  const command = COMMANDS.find(({ keys }) => keys.includes(key));
  const pressesButton = key === " " && event.target instanceof HTMLButtonElement;
  if (!command || pressesButton || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  command.run();
}

/** @param {MouseEvent} event */
function onSourceClick(event) {
  const step = listing.stepOnLine(event.target, current);
  // The end of a drag that selects text is a click too.
  if (step !== undefined && getSelection()?.type !== "Range") go(step);
}

/** Long lists get the window's whole width, if that shows more of them. */
function arrange() {
  const [beside, below] = [false, true].map((wide) => {
    document.body.classList.toggle("wide", wide);
    return camera.scaleFor(picture.extent);
  });
  document.body.classList.toggle("wide", beside < readableScale() && below > 1.05 * beside);
  camera.start(picture.extent);
  show(current);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  tellHost(style.colorScheme);
}

/**
 * A page that shows this one in a frame hears none of its keys or clicks.
 * @param {string} wish
 */
function tellHost(wish) {
  if (parent !== window) parent.postMessage(wish, "*");
}

for (const { button, run } of COMMANDS) if (button) byId(button).addEventListener("click", run);
byId("source").addEventListener("click", onSourceClick);
slider.max = String(lastStep + 1);
slider.addEventListener("input", () => go(slider.valueAsNumber - 1));
addEventListener("keydown", onKey);
addEventListener("resize", arrange);
addEventListener("hashchange", () => show(stepInAddress()));

document.title = ["leval", ...data.sources.slice(-1).map((source) => source.name)].join(": ");
byId("strategy").textContent = data.strategy;
byId("cut").hidden = !data.cut;
byId("cut").textContent = `The recording was cut after ${data.steps.length.toLocaleString("en")} steps. ${data.ending || "The run was stopped later."}`;
current = stepInAddress();
arrange();
