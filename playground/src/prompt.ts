// The line where the REPL's input is typed, and its history.

import { insertNewlineAndIndent } from "@codemirror/commands";
import { Prec } from "@codemirror/state";
import { EditorView, keymap, placeholder, tooltips } from "@codemirror/view";
import { isComplete } from "../generated/leval.js";
import { schemeEditing } from "./scheme.ts";
import { recall, store } from "./storage.ts";

const MOST_REMEMBERED = 500;
/** A longer input is not stored, so that the history never takes the programs' room. */
const LONGEST_STORED = 2000;

export interface Reader {
  /** Whether a program is waiting for a line, which need not be Scheme. */
  isReading(): boolean;
  enter(text: string): void;
  endInput(): void;
  stop(): void;
}

function storedHistory(): string[] {
  try {
    const stored: unknown = JSON.parse(recall("history") ?? "[]");
    return Array.isArray(stored) ? stored.filter((entry) => typeof entry === "string") : [];
  } catch {
    return [];
  }
}

export class Prompt {
  private readonly view: EditorView;
  private readonly history = storedHistory();
  private position = this.history.length;
  /** What was being typed before the history was called up. */
  private unfinished = "";

  constructor(
    parent: HTMLElement,
    private readonly reader: Reader,
  ) {
    const keys = keymap.of([
      { key: "Enter", run: () => this.enter(), shift: insertNewlineAndIndent },
      { key: "Alt-Enter", run: insertNewlineAndIndent },
      { key: "Mod-Enter", run: () => this.send() },
      { key: "ArrowUp", run: () => this.recall(-1) },
      { key: "ArrowDown", run: () => this.recall(1) },
      { key: "Ctrl-c", run: () => this.cancel() },
      { key: "Ctrl-d", run: () => this.endInput() },
    ]);
    const extensions = [
      schemeEditing("REPL input"),
      Prec.high(keys),
      placeholder("Type an expression, or :help"),
      tooltips({ position: "fixed" }),
      EditorView.lineWrapping,
    ];
    this.view = new EditorView({ parent, extensions });
  }

  focus(): void {
    this.view.focus();
  }

  private get text(): string {
    return this.view.state.doc.toString();
  }

  private set text(text: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: text.length }, scrollIntoView: true });
  }

  /** Puts inputs that were never read in front of whatever is being typed. */
  takeBack(texts: string[]): void {
    this.text = [...texts, this.text].filter(Boolean).join("\n");
  }

  private enter(): boolean {
    return (this.reader.isReading() || isComplete(this.text)) && this.send();
  }

  private send(): boolean {
    const { text } = this;
    if (!text.trim() && !this.reader.isReading()) return true;
    this.remember(text);
    this.text = "";
    this.reader.enter(text);
    return true;
  }

  private remember(text: string): void {
    if (text.trim() && text !== this.history.at(-1)) {
      this.history.push(text);
      // Another tab may have added to what is stored.
      if (text.length <= LONGEST_STORED) store("history", JSON.stringify(storedHistory().concat(text).slice(-MOST_REMEMBERED)));
    }
    this.position = this.history.length;
  }

  /** The arrows move between the input's lines first. */
  private recall(direction: 1 | -1): boolean {
    const { doc, selection } = this.view.state;
    const position = this.position + direction;
    const isAtEdge = doc.lineAt(selection.main.head).number === (direction < 0 ? 1 : doc.lines);
    if (!isAtEdge || position < 0 || position > this.history.length) return false;
    if (this.position === this.history.length) this.unfinished = this.text;
    this.position = position;
    this.text = this.history[position] ?? this.unfinished;
    return true;
  }

  /** With a selection, the key copies as usual. */
  private cancel(): boolean {
    if (document.getSelection()?.toString()) return false;
    this.text = "";
    this.reader.stop();
    return true;
  }

  private endInput(): boolean {
    if (!this.reader.isReading() || this.text) return false;
    this.reader.endInput();
    return true;
  }
}
