// A program in a link's fragment: `#program=TEXT&strategy=strict&run`. This is a stored format.

import { asStrategy, type Strategy } from "./protocol.ts";

export interface Link {
  text: string;
  strategy: Strategy | undefined;
  runs: boolean;
  /** What could not be understood. */
  problem?: string;
}

/** A `+` is a plus, as Scheme is full of them. A `%` that starts no escape is a percent sign. */
function unescape(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.split("%").slice(1), (digits) => parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  });
}

/** Brackets are escaped too, because mail and chat programs take them for the end of a link. */
function escape(text: string): string {
  const escapeByte = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return text.replace(/[^\w-]+/g, (run) => Array.from(new TextEncoder().encode(run), escapeByte).join(""));
}

export function readLink(fragment: string): Link | undefined {
  const fields = new Map<string, string>();
  // An `&` that starts no part, known or unknown, was left unescaped in the program.
  for (const field of fragment.replace(/^#/, "").split(/&(?=[\w.:[\]-]*(?:[=&]|$))/)) {
    const [key = "", ...value] = field.split("=");
    fields.set(key, unescape(value.join("=")));
  }
  const [text, word] = [fields.get("program"), fields.get("strategy")];
  if (text === undefined) return undefined;
  const link = { text, strategy: asStrategy(word), runs: fields.has("run") };
  if (!word || link.strategy) return link;
  return { ...link, runs: false, problem: `The link asks for the strategy "${word.slice(0, 40)}", but the choices are lazy, by-name and strict.` };
}

export function writeLink({ text, strategy, runs }: Link): string {
  return `#program=${escape(text)}${strategy ? `&strategy=${strategy}` : ""}${runs ? "&run" : ""}`;
}
