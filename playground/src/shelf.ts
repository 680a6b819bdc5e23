// The programs that the visitor has edited. Each has a key of its own in local storage, so that
// writing one can never spoil another. This is version 2 of a stored format.

import { asStrategy, type Strategy } from "./protocol.ts";
import { forget, keysAfter, recall, storageKey, store } from "./storage.ts";

export interface Program {
  /** Empty if it has none. */
  name: string;
  text: string;
  /** Undefined leaves the choice to a `#lang` line, or else it is lazy. */
  strategy: Strategy | undefined;
}

export interface Shelved extends Program {
  id: string;
  /** In milliseconds since 1970. */
  edited: number;
}

const keyOf = (id: string) => `program.${id}` as const;

export const freshId = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");

const serialised = ({ name, text, strategy, edited }: Shelved): string => JSON.stringify({ name, text, strategy, edited });

/** What cannot be understood is opened as a program's text, and so is not lost. */
function parsed(id: string, stored: string): Shelved {
  try {
    const { name, text, strategy, edited } = JSON.parse(stored) as Record<string, unknown>;
    if (typeof text === "string") return { id, name: typeof name === "string" ? name : "", text, strategy: asStrategy(strategy), edited: Number(edited) || 0 };
  } catch {
    // It is no JSON.
  }
  return { id, name: "", text: stored, strategy: undefined, edited: 0 };
}

export class Shelf {
  /** What storage has refused. It lasts as long as this tab. */
  readonly unsaved = new Map<string, Shelved>();

  /** `welcome` stands in for the draft of version 1 if only its strategy was stored. */
  constructor(welcome: string) {
    const [draft, strategy] = [recall("draft"), asStrategy(recall("strategy"))];
    if (draft === undefined && !strategy) return;
    const program = { id: freshId(), name: "", text: draft ?? welcome, strategy, edited: Date.now() };
    if (!this.put(program) && draft !== undefined) {
      // There may be room for one of the two, but not for both.
      forget("draft");
      if (!this.put(program)) store("draft", draft);
    }
    if (this.unsaved.size === 0) (["draft", "strategy"] as const).forEach(forget);
  }

  get(id: string): Shelved | undefined {
    const stored = recall(keyOf(id));
    return this.unsaved.get(id) ?? (stored === undefined ? undefined : parsed(id, stored));
  }

  /** The most recently edited comes first. */
  all(): Shelved[] {
    const ids = new Set([...keysAfter(keyOf("")), ...this.unsaved.keys()]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((one, other) => other.edited - one.edited);
  }

  /** Says whether storage took it. */
  put(program: Shelved): boolean {
    this.unsaved.delete(program.id);
    const isKept = store(keyOf(program.id), serialised(program));
    if (!isKept) this.unsaved.set(program.id, program);
    return isKept;
  }

  /** The room that this makes goes to what is unsaved. */
  remove(id: string): void {
    this.unsaved.delete(id);
    forget(keyOf(id));
    [...this.unsaved.values()].forEach((program) => this.put(program));
  }

  /** Tells `hear` the id of each program that another tab changes or deletes. */
  watch(hear: (id: string) => void): void {
    const start = storageKey(keyOf(""));
    addEventListener("storage", ({ key }) => key?.startsWith(start) && hear(key.slice(start.length)));
  }
}
