// Which program is in the editor: the visitor's own draft, or one that is only being visited.
//
// A link, an example or a file is a visit. It lives in an entry of the browser's history, with any
// changes to it, so it never touches the draft and the Back button leaves it.

import { readLink } from "./link.ts";
import { asStrategy, type Strategy } from "./protocol.ts";
import { recall, storageKey, store } from "./storage.ts";

export interface Program {
  name: string;
  text: string;
  /** Undefined leaves the choice to a `#lang` line, or else it is lazy. */
  strategy: Strategy | undefined;
}

export interface Shelf {
  show(program: Program, isDraft: boolean, runs: boolean): void;
  /** Another tab has changed the draft. */
  update(text: string): void;
  complain(problem: string): void;
}

export const DEFAULT_NAME = "program.scm";

/** Browsers limit how often an entry of the history may change. In milliseconds. */
const PAUSE = 350;

const WELCOME = `;; Operands wait until they are needed, so a list can be infinite.
;; Press Run, then try (list-ref fibs 100) in the REPL.

(define fibs
  (cons 0 (cons 1 (map + fibs (cdr fibs)))))

(take 10 fibs)

(define (try a b)
  (if (= a 0) 1 b))

(try 0 (/ 1 0))
`;

const draft = (): Program => ({ name: DEFAULT_NAME, text: recall("draft") ?? WELCOME, strategy: asStrategy(recall("strategy")) });

export class Programs {
  current = draft();
  private isDraft = true;
  /** The draft while storage refuses it. */
  private unsaved: Program | undefined;
  private timer: number | undefined;

  constructor(private readonly shelf: Shelf) {
    addEventListener("popstate", () => this.followAddress());
    addEventListener("pagehide", () => this.saveVisit());
    addEventListener("storage", ({ key, newValue }) => {
      if (!this.isDraft || this.unsaved || key !== storageKey("draft") || newValue === null) return;
      this.current = { ...this.current, text: newValue };
      shelf.update(newValue);
    });
  }

  followAddress(): void {
    window.clearTimeout(this.timer);
    this.timer = undefined;
    const link = readLink(location.hash);
    const visit = (history.state as Program | null) ?? (link && { name: DEFAULT_NAME, text: link.text, strategy: link.strategy });
    this.isDraft = !visit;
    this.current = visit ?? this.unsaved ?? draft();
    this.shelf.show(this.current, this.isDraft, link?.runs ?? false);
    this.shelf.complain(link?.problem ?? "");
  }

  /** Without a program, goes back to the draft. */
  visit(program: Program | null): void {
    this.saveVisit();
    history.pushState(program, "", location.pathname + location.search);
    this.followAddress();
  }

  change(changes: Partial<Program>): void {
    this.current = { ...this.current, ...changes };
    if (!this.isDraft) {
      this.timer ??= window.setTimeout(() => this.saveVisit(), PAUSE);
      return;
    }
    const isKept = store("draft", this.current.text) && store("strategy", this.current.strategy ?? "");
    if (!isKept) this.shelf.complain("The browser will not keep your draft. Save it as a file before you leave.");
    else if (this.unsaved) this.shelf.complain("");
    this.unsaved = isKept ? undefined : this.current;
  }

  private saveVisit(): void {
    if (this.timer === undefined) return;
    window.clearTimeout(this.timer);
    this.timer = undefined;
    history.replaceState(this.current, "");
  }
}
