// The program's editor, with the places of errors underlined.

import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { ChangeSet, EditorState, Prec, Transaction, type ChangeSpec, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Complaint } from "./protocol.ts";
import { schemeEditing } from "./scheme.ts";

/** A program may draw a warning from every form. */
const MOST_UNDERLINES = 200;

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  /** The text that was run: its name, and the changes since. */
  private ran: { name: string; changes: ChangeSet } | undefined;
  private complaints: Complaint[] = [];

  constructor(parent: HTMLElement, changed: (text: string) => void, run: () => void) {
    this.extensions = [
      schemeEditing("Program"),
      lineNumbers(),
      Prec.high(keymap.of([{ key: "Mod-Enter", run: () => (run(), true) }, ...lintKeymap])),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        if (this.ran) this.ran.changes = this.ran.changes.compose(update.changes);
        if (!update.transactions.every((change) => change.annotation(Transaction.remote))) changed(this.text);
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Shows another program. Undo does not lead back to the last one. */
  show(text: string): void {
    [this.ran, this.complaints] = [undefined, []];
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** Takes over what another tab has typed, in a way that Undo takes back. */
  follow(text: string): void {
    if (text === this.text) return;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, annotations: Transaction.remote.of(true) });
  }

  /** As if it had been typed. */
  edit(changes: ChangeSpec): void {
    this.view.dispatch({ changes });
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  /** From now on, marks in the source called `name` are about the text as it is now. */
  noteRun(name: string): void {
    this.ran = { name, changes: ChangeSet.empty(this.view.state.doc.length) };
    this.complaints = [];
    this.underline();
  }

  /** An error replaces the last one. Warnings stay until the next run. */
  mark(complaint: Complaint): void {
    if (complaint.kind === "warning" && this.complaints.length >= MOST_UNDERLINES) return;
    this.complaints = this.complaints.filter(({ kind }) => kind === "warning").concat(complaint);
    this.underline();
  }

  private underline(): void {
    const diagnostics = this.complaints.flatMap(({ kind, message, marks }) =>
      marks.flatMap(({ source, from, to, label }, index): Diagnostic[] => {
        const changes = this.ran?.name === source ? this.ran.changes : undefined;
        if (!changes || to > changes.length || changes.touchesRange(from, to) === "cover") return [];
        const [start, end] = [changes.mapPos(from, 1), changes.mapPos(to, -1)];
        const words = index === 0 ? [message, label].filter(Boolean).join(": ") : label;
        return [{ from: start, to: Math.max(start, end), severity: index === 0 ? kind : "info", message: words }];
      }),
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
