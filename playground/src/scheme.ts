// What both editors know of Scheme: colours, brackets, indentation and names.

import { acceptCompletion, autocompletion, completionStatus, moveCompletionSelection, selectedCompletion } from "@codemirror/autocomplete";
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, indentService, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import type { IndentContext } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { indentation } from "../generated/leval.js";
import type { Name } from "./protocol.ts";

const COLOURS = HighlightStyle.define([
  { tag: tags.comment, class: "dim" },
  { tag: tags.string, class: "green" },
  { tag: [tags.number, tags.atom], class: "cyan" },
  { tag: tags.standard(tags.variableName), class: "magenta" },
]);

const NAME = /[^\s()[\]'`,";]+/;
const DEFINED_NAME = /\(define\S*\s+\(*([^\s()[\]'`,";]+)/g;

let sessionNames: Completion[] = [];

export function setNames(names: Name[]): void {
  sessionNames = names.map(({ name, signature, help }) => ({ label: name, detail: signature === name ? "" : signature, info: help }));
}

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(NAME);
  const isProse = /comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
  if (isProse || !(context.explicit || (word && word.text.length > 1 && !/^[-+.]?\d/.test(word.text)))) return null;
  const known = new Set([word?.text, ...sessionNames.map((name) => name.label)]);
  const written = new Set(Array.from(context.state.doc.toString().matchAll(DEFINED_NAME), (match) => match[1] ?? ""));
  const own = [...written].filter((name) => !known.has(name)).map((label) => ({ label }));
  const options = [...own, ...sessionNames].filter(({ label }) => label.startsWith(word?.text ?? ""));
  return { from: word?.from ?? context.pos, options };
}

/** Asks leval, about the top-level form so far, with the lines above as they are being indented. */
function indent(context: IndentContext, position: number): number {
  const lines: string[] = [];
  for (let end = position; end >= 0 && !lines.at(-1)?.startsWith("("); ) {
    const line = context.state.doc.lineAt(end);
    const text = line.text.slice(0, end - line.from).trimStart();
    lines.push(text && " ".repeat(context.lineIndent(line.from, -1)) + text);
    end = line.from - 1;
  }
  return indentation(lines.reverse().join("\n"));
}

/** Tab moves the focus on, as everywhere, unless there are names to choose from. */
function acceptFirst(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export function schemeEditing(label: string): Extension {
  return [
    StreamLanguage.define(scheme),
    syntaxHighlighting(COLOURS),
    bracketMatching(),
    indentService.of(indent),
    // Nothing is selected at first, so that Enter does not change what was typed.
    autocompletion({ override: [complete], selectOnOpen: false, icons: false, interactionDelay: 0 }),
    history(),
    keymap.of([{ key: "Tab", run: acceptFirst }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}
