// Which program is in the editor.
//
// Each program that is opened gets an entry in the browser's history, so Back leaves it. Its first
// edit puts it on the shelf, and from then on the entry only names it.

import { readLink } from "./link.ts";
import { Shelf, freshId, type Program, type Shelved } from "./shelf.ts";

export interface Desk {
  /** Another program is open. */
  show(program: Program, runs: boolean): void;
  /** The open one has been renamed, or changed by another tab. */
  update(program: Program): void;
  complain(problem: string): void;
}

/** The state of an entry in the browser's history. Entries with the same `visit` are one opening. */
type Entry = Partial<Program> & { id?: string; visit?: string };

/** A tab that was typed in as lately as this, in milliseconds, does not give way to another. */
const STILL_TYPING = 3000;

const FULL = "The browser's storage is full or switched off, so your changes last only as long as this tab. Save them as a file, or delete something in My programs.";
const FORKED = "Another tab has changed this program too. Your version here goes on as a copy, and My programs has both.";

const WELCOME = `;; Operands wait until they are needed, so a list can be infinite.
;; Press Run, then try (list-ref fibs 100) in the REPL.

(define fibs
  (cons 0 (cons 1 (map + fibs (cdr fibs)))))

(take 10 fibs)

(define (try a b)
  (if (= a 0) 1 b))

(try 0 (/ 1 0))
`;

export const fileName = ({ name }: Program): string => name || "program.scm";

/** Its name, or else its first line with anything on it. */
export const titleOf = ({ name, text }: Program): string => name || (/[^\s;].{0,79}/.exec(text)?.[0] ?? "An empty program");

export class Programs {
  readonly shelf = new Shelf(WELCOME);
  current: Program = { name: "", text: "", strategy: undefined };
  /** The open program as this tab last found it or left it on the shelf. */
  private shelved: Shelved | undefined;
  private visit: string | undefined;
  private lastTyped = -Infinity;

  constructor(private readonly desk: Desk) {
    addEventListener("popstate", () => this.followAddress());
    addEventListener("beforeunload", (event) => this.shelf.unsaved.size > 0 && event.preventDefault());
    this.shelf.watch((id) => id === this.shelved?.id && this.followOtherTab(this.shelved));
  }

  /** The bare address opens the program that was edited last. */
  followAddress(): void {
    const entry = (history.state ?? {}) as Entry;
    if (entry.visit !== undefined && entry.visit === this.visit) return this.noteInHistory();
    const link = readLink(location.hash);
    const { name = "", text, strategy } = { ...link, ...entry };
    this.shelved = entry.id === undefined ? undefined : this.shelf.get(entry.id);
    if (text === undefined) this.shelved ??= this.shelf.all()[0];
    this.current = this.shelved ?? { name, text: text ?? WELCOME, strategy };
    [this.visit, this.lastTyped] = [entry.visit ?? freshId(), -Infinity];
    this.noteInHistory();
    this.desk.show(this.current, link?.runs ?? false);
    this.complain(link?.problem);
  }

  open(program: Program | { id: string }): void {
    history.pushState(program, "", location.pathname + location.search);
    this.followAddress();
  }

  /** A choice of strategy is not enough to put a program on the shelf. */
  change(changes: Partial<Program>): void {
    this.current = { ...this.current, ...changes };
    if (changes.text === undefined && !this.shelved) return this.noteInHistory();
    this.lastTyped = performance.now();
    this.shelve();
  }

  rename(program: Shelved, name: string): void {
    if (program.id === this.shelved?.id) {
      this.change({ name });
      return this.desk.update(this.current);
    }
    this.shelf.put({ ...(this.shelf.get(program.id) ?? program), name });
    this.complain();
  }

  remove(id: string): void {
    this.shelf.remove(id);
    if (id !== this.shelved?.id) return this.complain();
    history.replaceState(null, "");
    this.followAddress();
  }

  /** It never writes over a text that this tab has not seen. */
  private shelve(): void {
    const [before, wasFull] = [this.shelved, this.shelf.unsaved.size > 0];
    const isForked = before !== undefined && (this.shelf.get(before.id) ?? before).text !== before.text;
    this.shelved = { ...this.current, id: !before || isForked ? freshId() : before.id, edited: Date.now() };
    const isKept = this.shelf.put(this.shelved);
    if (this.shelved.id !== before?.id) this.noteInHistory();
    if (isForked || wasFull || !isKept) this.complain(isForked ? FORKED : undefined);
  }

  /** If it was deleted there, it stays open here, and the next edit puts it back. */
  private followOtherTab(ours: Shelved): void {
    const theirs = this.shelf.get(ours.id);
    if (!theirs) return;
    if (theirs.text !== ours.text && performance.now() - this.lastTyped < STILL_TYPING) return this.shelve();
    this.current = this.shelved = theirs;
    this.desk.update(theirs);
  }

  /** Once a link's program is edited, the address is no longer that program's. */
  private noteInHistory(): void {
    const { shelved, visit, current } = this;
    if (shelved) history.replaceState({ id: shelved.id, visit } satisfies Entry, "", location.pathname + location.search);
    else history.replaceState({ ...current, visit } satisfies Entry, "");
  }

  private complain(problem = ""): void {
    this.desk.complain(this.shelf.unsaved.size > 0 ? `${FULL} ${problem}`.trim() : problem);
  }
}
