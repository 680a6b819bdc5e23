// leval styles its reports as it would for a terminal. This turns those codes into class names.

export interface Piece {
  text: string;
  classes: string;
}

const EFFECTS: Record<number, string> = { 1: "bold", 2: "dim", 4: "underline", 7: "inverse" };
const COLOURS = ["", "red", "green", "yellow", "blue", "magenta", "cyan", ""];

// eslint-disable-next-line no-control-regex
const [CODE, UNFINISHED_CODE] = [/\x1b\[([\d;]*)m/, /\x1b(\[[\d;]{0,20})?$/];

export class Styles {
  private effects = new Set<string>();
  private colour = "";
  private unfinished = "";

  /** A style, or a code that is cut in two, carries over to the next text. */
  split(text: string): Piece[] {
    const whole = this.unfinished + text;
    this.unfinished = UNFINISHED_CODE.exec(whole.slice(-24))?.[0] ?? "";
    const parts = whole.slice(0, whole.length - this.unfinished.length).split(CODE);
    const pieces: Piece[] = [];
    parts.forEach((part, index) => {
      if (index % 2 === 1) part.split(";").forEach((code) => this.apply(Number(code)));
      else if (part) pieces.push({ text: part, classes: [...this.effects, this.colour].join(" ").trim() });
    });
    return pieces;
  }

  private apply(code: number): void {
    if (code === 0) this.effects.clear();
    if (code === 0 || code === 39) this.colour = "";
    const [effect, colour] = [EFFECTS[code], COLOURS[code - 30] ?? COLOURS[code - 90]];
    if (effect) this.effects.add(effect);
    this.colour = colour ?? this.colour;
  }
}
