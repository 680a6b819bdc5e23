// The REPL's text. However fast it comes, the page draws only so much and so often.

import { element } from "./elements.ts";
import { Styles, type Piece } from "./styles.ts";

/** In characters. Older text is dropped. */
const MOST_KEPT = 200_000;
/** Text is laid out a block at a time. One ends with a line, unless the line is very long. */
const [SHORT_BLOCK, LONGEST_BLOCK] = [2_000, 20_000];

export class Transcript {
  private styles = new Styles();
  /** What is not drawn yet. */
  private pending: Piece[] = [];
  private pendingLength = 0;
  private blocks: { node: HTMLElement; length: number }[] = [];
  private isBlockOpen = false;
  private isAtLineStart = true;
  private timer: number | undefined;
  private pause = 0;
  private readonly dropped = element("div", "[earlier text has been dropped]", "dim");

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

  /** A line of the page's own, or one that was typed. */
  writeLine(text: string, classes: string): void {
    this.styles = new Styles();
    this.add({ text: `${text}\n`, classes });
  }

  freshLine(): void {
    if (!this.isAtLineStart) this.writeLine("", "");
  }

  clear(): void {
    [this.pending, this.pendingLength, this.blocks] = [[], 0, []];
    [this.styles, this.isBlockOpen, this.isAtLineStart] = [new Styles(), false, true];
    this.node.replaceChildren();
  }

  /** Draws what is pending. The view follows it, unless the reader has scrolled up. */
  draw(follows = this.scroller.scrollHeight - this.scroller.scrollTop - this.scroller.clientHeight < 40): void {
    const start = performance.now();
    window.clearTimeout(this.timer);
    this.timer = undefined;
    this.dropPending(MOST_KEPT);
    this.pending.forEach((piece) => this.append(piece));
    [this.pending, this.pendingLength] = [[], 0];
    let excess = this.blocks.reduce((sum, block) => sum + block.length, -MOST_KEPT);
    for (let first = this.blocks[0]; first && excess > first.length; first = this.blocks[0]) {
      excess -= first.length;
      first.node.remove();
      this.blocks.shift();
      this.node.prepend(this.dropped);
    }
    if (follows) this.scroller.scrollTop = this.scroller.scrollHeight;
    // Drawing gets at most a quarter of the time, so that Stop can always be pressed.
    this.pause = Math.max(15, 3 * (performance.now() - start));
  }

  private add(piece: Piece): void {
    this.pending.push(piece);
    this.pendingLength += piece.text.length;
    this.isAtLineStart = piece.text.endsWith("\n");
    if (this.pendingLength > 2 * MOST_KEPT) this.dropPending(MOST_KEPT);
    this.timer ??= window.setTimeout(() => this.draw(), this.pause);
  }

  private dropPending(kept: number): void {
    let excess = this.pendingLength - kept;
    if (excess <= 0) return;
    const pieces = this.pending.map(({ text, classes }) => {
      const rest = text.slice(Math.max(excess, 0));
      excess -= text.length;
      return { text: rest, classes };
    });
    [this.pending, this.pendingLength] = [pieces.filter((piece) => piece.text), kept];
    [this.blocks, this.isBlockOpen] = [[], false];
    this.node.replaceChildren(this.dropped);
  }

  private append({ text, classes }: Piece): void {
    for (let rest = text; rest; ) {
      const block = (this.isBlockOpen && this.blocks.at(-1)) || this.openBlock();
      const room = LONGEST_BLOCK - block.length;
      const lineEnd = rest.slice(0, room).indexOf("\n", SHORT_BLOCK - block.length) + 1;
      // The two halves of a character stay together.
      const end = lineEnd || room + Number(/[\udc00-\udfff]/.test(rest.charAt(room)));
      const part = rest.slice(0, end);
      block.node.append(classes ? element("span", part, classes) : part);
      block.length += part.length;
      this.isBlockOpen = !lineEnd && block.length < LONGEST_BLOCK;
      rest = rest.slice(end);
    }
  }

  private openBlock(): { node: HTMLElement; length: number } {
    const block = { node: this.node.appendChild(element("div", "")), length: 0 };
    this.blocks.push(block);
    return block;
  }
}
