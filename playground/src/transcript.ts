// The REPL's text. However fast it comes, the page draws only so much and so often.

import { element } from "./elements.ts";
import { Styles, type Piece } from "./styles.ts";

/** In characters: how much is kept of the start of the latest reply, and how much of all other text. */
const [START_KEPT, REST_KEPT] = [100_000, 100_000];
/** Text is laid out a block at a time. One ends with a line, unless the line is very long. */
const [SHORT_BLOCK, LONGEST_BLOCK] = [2_000, 20_000];

/** A picture takes the room of this many characters. */
const PICTURE_LENGTH = 2_000;

interface Block {
  node: HTMLElement;
  length: number;
  /** Whether it is part of the start of the latest reply. */
  isStart: boolean;
}

const gap = (): HTMLElement => element("div", "[some text has been dropped here]", "dim gap");

/** `length`, or one more if that would part the two halves of a character. */
const wholeCharacters = (text: string, length: number): number => length + Number(/[\udc00-\udfff]/.test(text.charAt(length)));

export class Transcript {
  private styles = new Styles();
  /** What is not drawn yet: of the reply's start, and after that. */
  private pendingStart: Piece[] = [];
  private pending: Piece[] = [];
  private pendingLength = 0;
  private isPendingCut = false;
  private startRoom = START_KEPT;
  private blocks: Block[] = [];
  private isBlockOpen = false;
  private isAtLineStart = true;
  private isNextKeptInView = false;
  private timer: number | undefined;
  private pause = 0;

  constructor(
    private readonly node: HTMLElement,
    private readonly scroller: HTMLElement,
  ) {}

  /** How many characters fit on a line. */
  columns(): number {
    const sample = this.node.appendChild(element("span", "0".repeat(10)));
    const columns = Math.floor((10 * this.node.clientWidth) / sample.getBoundingClientRect().width) - 2;
    sample.remove();
    return columns > 0 ? columns : 80;
  }

  /** Text from leval, which may hold a terminal's codes. */
  write(text: string): void {
    this.styles.split(text).forEach((piece) => this.add(piece));
  }

  /** As an image, in which nothing can run. */
  showPicture(svg: string): void {
    if (this.pendingStart.length + this.pending.length > 0) this.draw();
    const image = Object.assign(element("img", ""), { alt: "A picture", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
    // Its height is known only once it has loaded.
    const follows = this.isAtEnd;
    image.addEventListener("load", () => follows && this.scrollOn());
    Object.assign(this.openBlock(), { length: PICTURE_LENGTH }).node.append(image);
    this.isBlockOpen = false;
    this.dropBlocks();
  }

  private get isAtEnd(): boolean {
    return this.scroller.scrollHeight - this.scroller.scrollTop - this.scroller.clientHeight < 40;
  }

  /** A line of the page's own, or one that was typed. */
  writeLine(text: string, classes: string): void {
    this.styles = new Styles();
    this.add({ text: `${text}\n`, classes });
  }

  freshLine(): void {
    if (!this.isAtLineStart) this.writeLine("", "");
  }

  clear(): void {
    [this.pendingStart, this.pending, this.pendingLength, this.isPendingCut, this.blocks] = [[], [], 0, false, []];
    [this.styles, this.isBlockOpen, this.isAtLineStart, this.startRoom] = [new Styles(), false, true, START_KEPT];
    this.node.replaceChildren();
  }

  /** However long the text from here on gets, its start stays. */
  beginReply(): void {
    this.draw();
    this.blocks.forEach((block) => (block.isStart = false));
    this.node.querySelectorAll(".in-view").forEach((mark) => mark.classList.remove("in-view"));
    this.startRoom = START_KEPT;
  }

  /** The view will not scroll by itself past the text that comes next, until the next reply. */
  keepNextInView(): void {
    this.isNextKeptInView = true;
  }

  /** Draws what is pending. The view follows it, unless the reader has scrolled up. */
  draw(follows = this.isAtEnd): void {
    const start = performance.now();
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.dropPending();
    this.pendingStart.forEach((piece) => this.append(piece, true));
    if (this.isPendingCut) {
      this.node.append(gap());
      this.isBlockOpen = false;
    }
    this.pending.forEach((piece) => this.append(piece, false));
    [this.pendingStart, this.pending, this.pendingLength, this.isPendingCut] = [[], [], 0, false];
    this.dropBlocks();
    if (follows) this.scrollOn();
    // Drawing gets at most a quarter of the time, so that Stop can always be pressed.
    this.pause = Math.max(15, 3 * (performance.now() - start));
  }

  private scrollOn(): void {
    this.scroller.scrollTop = this.scroller.scrollHeight;
    const mark = [...this.node.querySelectorAll(".in-view")].at(-1);
    if (mark) this.scroller.scrollTop += Math.min(0, mark.getBoundingClientRect().top - this.scroller.getBoundingClientRect().top - 2);
  }

  private add({ text, classes }: Piece): void {
    if (this.isNextKeptInView) classes += " in-view";
    const cut = wholeCharacters(text, this.startRoom);
    const [start, rest] = [text.slice(0, cut), text.slice(cut)];
    if (start) this.pendingStart.push({ text: start, classes });
    if (rest) this.pending.push({ text: rest, classes });
    this.startRoom = Math.max(0, this.startRoom - text.length);
    this.pendingLength += rest.length;
    [this.isAtLineStart, this.isNextKeptInView] = [text.endsWith("\n"), false];
    if (this.pendingLength > 2 * REST_KEPT) this.dropPending();
    this.timer ??= window.setTimeout(() => this.draw(), this.pause);
  }

  private dropPending(): void {
    let excess = this.pendingLength - REST_KEPT;
    if (excess <= 0) return;
    const pieces = this.pending.map(({ text, classes }) => {
      const rest = text.slice(wholeCharacters(text, Math.max(excess, 0)));
      excess -= text.length;
      return { text: rest, classes };
    });
    [this.pending, this.pendingLength, this.isPendingCut] = [pieces.filter((piece) => piece.text), REST_KEPT, true];
  }

  private dropBlocks(): void {
    let excess = this.blocks.reduce((sum, block) => sum + (block.isStart ? 0 : block.length), -REST_KEPT);
    this.blocks = this.blocks.filter(({ node, length, isStart }) => {
      if (isStart) return true;
      excess -= length;
      if (excess < 0) return true;
      node.replaceWith(gap());
      return false;
    });
    this.node.querySelectorAll(".gap + .gap").forEach((second) => second.remove());
  }

  private append({ text, classes }: Piece, isStart: boolean): void {
    for (let rest = text; rest; ) {
      const block = (this.isBlockOpen && this.blocks.at(-1)) || this.openBlock();
      const room = LONGEST_BLOCK - block.length;
      const lineEnd = rest.slice(0, room).indexOf("\n", SHORT_BLOCK - block.length) + 1;
      const end = lineEnd || wholeCharacters(rest, room);
      const part = rest.slice(0, end);
      block.node.append(classes ? element("span", part, classes) : part);
      block.length += part.length;
      block.isStart ||= isStart;
      this.isBlockOpen = !lineEnd && block.length < LONGEST_BLOCK;
      rest = rest.slice(end);
    }
  }

  private openBlock(): Block {
    const block = { node: this.node.appendChild(element("div", "")), length: 0, isStart: false };
    this.blocks.push(block);
    return block;
  }
}
