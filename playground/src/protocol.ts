// What passes between the page and its workers. `src/playground/page.rs` describes the part that
// leval itself reads and writes.

export const STRATEGIES = ["lazy", "by-name", "strict"] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const asStrategy = (word: unknown): Strategy | undefined => STRATEGIES.find((strategy) => strategy === word);

export interface Definition {
  name: string;
  text: string;
  line: number;
}

export interface Mark {
  source: string;
  from: number;
  to: number;
  label: string;
}

export interface Complaint {
  kind: "error" | "warning";
  message: string;
  /** The first is the fault's own place. */
  marks: Mark[];
}

export interface Name {
  name: string;
  signature: string;
  help: string;
}

/** `start` and `run` begin a fresh session, with the command's flags joined by `+`, under `strategy`. */
export type Task =
  | { kind: "start"; flags: string; strategy: Strategy; definitions: Definition[] }
  | { kind: "run"; flags: string; strategy: Strategy; name: string; text: string; records: boolean }
  | { kind: "compare"; name: string; text: string }
  | { kind: "enter"; text: string; isTyped: boolean };

export interface Order {
  task: Task;
  module: WebAssembly.Module;
  /** The address of a blob. The page revokes it to say Stop. */
  goAhead: string;
  /** Where the service worker answers for what is typed, if there is one. */
  mailbox: string | undefined;
  columns: number;
}

export type Report =
  | { kind: "output"; text: string }
  | { kind: "defined"; definition: Definition }
  | Complaint
  | { kind: "reading"; ticket: string }
  | { kind: "picture"; svg: string }
  | { kind: "recorded"; page: string }
  | { kind: "done"; strategy: Strategy; names: Name[] }
  | { kind: "crashed"; message: string };

export type Typed =
  | { kind: "line"; text: string }
  | { kind: "end" }
  | { kind: "stop" }
  | { kind: "impossible"; reason: string };

/** The service worker asks with a ticket, and the page that holds it answers with what was typed. */
export interface Letter {
  ticket: string;
  typed?: Typed;
}
