// The dialect menu. The choice is the program's `#lang` line, so links and saved programs keep it.

/** After any blank lines and comments. */
const LANGUAGE_LINE = /^((?:[ \t]*(?:;.*)?\n)*)[ \t]*#lang[ \t]+([\w/ ]*\w)[ \t]*\n?/;

const USUAL_NAMES: Record<string, string> = { "planet neil/sicp": "sicp", "racket/base": "racket", scheme: "racket", "scheme/base": "racket" };

/** Empty if the program names none. */
export function dialectOf(text: string): string {
  const name = LANGUAGE_LINE.exec(text)?.[2] ?? "";
  return Object.hasOwn(USUAL_NAMES, name) ? (USUAL_NAMES[name] ?? name) : name;
}

/** The edit that gives a program this dialect, or takes its own away. */
export function dialectEdit(text: string, name: string): { from: number; to: number; insert: string } {
  const [whole = "", before = ""] = LANGUAGE_LINE.exec(text) ?? [];
  return { from: before.length, to: whole.length, insert: name && `#lang ${name}\n` };
}
