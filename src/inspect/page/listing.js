// The program's text, with the current step's places marked.

/** Of a long source, only this many bytes on each side of the current expression are shown. */
const WINDOW = 20_000;
const NEWLINE = 10;

// The recording counts in bytes of UTF-8.
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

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
  const underlined = (from, to) => split(from, to, cause, plain, () => element("span.cause"));
  return split(start, end, at, underlined, () => element("mark"));
}

class Listing {
  /**
   * @param {PageData} data
   * @param {HTMLElement} panel
   */
  constructor(data, panel) {
    this.data = data;
    this.panel = panel;
    this.texts = data.sources.map((source) => encoder.encode(source.text.trimEnd()));
    /** Where each line of each source starts. */
    this.starts = this.texts.map((bytes) => {
      const starts = [0];
      for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) starts.push(end + 1);
      return starts;
    });
    /** For each step, the line that its expression starts on. */
    this.stepLines = data.steps.map(({ at }) => at && `${at.source}:${this.lineAt(at.source, at.start)}`);
    this.linesWithSteps = new Set(this.stepLines);
  }

  /** @type {(source: number, offset: number) => number} */
  lineAt(source, offset) {
    return this.starts[source].findLastIndex((start) => start <= offset);
  }

  /**
   * The next step on the line that was clicked, going round from the start if none is left.
   * @param {EventTarget | null} clicked
   * @param {number} current
   */
  stepOnLine(clicked, current) {
    const line = clicked instanceof Element ? clicked.closest(".runs")?.getAttribute("data-line") : null;
    if (!line) return undefined;
    const later = this.stepLines.indexOf(line, current + 1);
    return later < 0 ? this.stepLines.indexOf(line) : later;
  }

  /**
   * @param {number} source
   * @param {Step} step
   */
  lines(source, step) {
    const [bytes, starts] = [this.texts[source], this.starts[source]];
    const [at, cause] = [step.at, step.cause].map((it) => (it?.source === source ? it : null));
    const from = bytes.length > 2 * WINDOW ? Math.max(0, ((at ?? cause)?.start ?? 0) - WINDOW) : 0;
    const to = Math.min(bytes.length, from + 2 * WINDOW);
    const lines = [];
    for (let index = this.lineAt(source, from); starts[index] <= to; index++) {
      const end = Math.min(to, (starts[index + 1] ?? Infinity) - 1);
      const line = element("div.line", ...markedText(bytes, Math.max(from, starts[index]), end, at, cause));
      Object.assign(line.dataset, { number: this.data.sources[source].line + index, line: `${source}:${index}` });
      if (this.linesWithSteps.has(`${source}:${index}`)) {
        line.classList.add("runs");
        line.title = "Run to this line";
      }
      lines.push(line);
    }
    return lines;
  }

  /** @param {Step} step */
  show(step) {
    const { panel, data } = this;
    const shown = document.createDocumentFragment();
    data.sources.forEach(({ name }, index) => {
      if (data.sources.length > 1 && name !== data.sources[index - 1]?.name) shown.append(element("h3", name));
      for (const line of this.lines(index, step)) shown.append(line);
    });
    panel.replaceChildren(shown);
    const lit = panel.querySelector("mark") ?? panel.querySelector(".cause");
    if (!(lit instanceof HTMLElement)) return;
    const top = lit.offsetTop - panel.scrollTop;
    if (top < 0 || top + 2 * lit.offsetHeight > panel.clientHeight) panel.scrollTop = lit.offsetTop - panel.clientHeight / 3;
    const overhang = lit.offsetLeft + lit.offsetWidth + lit.offsetHeight - panel.clientWidth;
    panel.scrollLeft = Math.min(overhang, lit.offsetLeft - panel.clientWidth / 4);
  }
}
