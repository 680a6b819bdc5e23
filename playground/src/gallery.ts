// The examples to choose from, which are the repository's own.

import { button, byId, element, find, onClick } from "./elements.ts";
import type { Program } from "./shelf.ts";

type Files = Record<string, string>;

const CASES: Files = import.meta.glob("../../tests/cases/strict-vs-lazy/*.scm", { query: "?raw", import: "default", eager: true });
const EXAMPLES: Files = import.meta.glob("../../examples/*.scm", { query: "?raw", import: "default", eager: true });
/** For an example that is too long for the stepper, a shorter ending under the same name. */
const TWINS: Files = import.meta.glob("./twins/*.scm", { query: "?raw", import: "default", eager: true });

/** All that comes before the first top-level form that is no definition or import. */
const definitionsOf = (text: string): string => text.slice(0, text.search(/^\((?!define |import |#%require )/m));

/** Leaves out the lines that speak to `--test`, and the sentences about the command. */
function forThePage(text: string): string {
  const program = text.replaceAll(/^(;=>|;; runs:|;; heavy$).*\n/gm, "");
  return `${program.replaceAll(/^;; At a shell.*\n| --[a-z-]+ .*\.$/gm, "").trimEnd()}\n`;
}

/** The first sentence of the comment that a program starts with. */
function summary(text: string): string {
  const comment = /^(;; .*\n)+/.exec(text)?.[0] ?? "";
  const paragraph = comment.replaceAll(/^;; |`/gm, "").replaceAll("\n", " ");
  return /^.*?[.?](?= )/.exec(paragraph)?.[0] ?? paragraph;
}

export function setUpGallery(open: (program: Program) => void): void {
  const [dialog, list] = [find("gallery", HTMLDialogElement), byId("gallery-list")];
  const opener = (label: string, name: string, text: string): HTMLButtonElement =>
    button(label, () => {
      dialog.close();
      open({ name: `${name}.scm`, text: forThePage(text), strategy: undefined });
    });

  function addShelf(title: string, files: Files, ending = ""): void {
    list.append(element("h3", title));
    for (const [path, text] of Object.entries(files)) {
      const name = path.slice(path.lastIndexOf("/") + 1, -".scm".length);
      const card = list.appendChild(element("div", ""));
      card.appendChild(opener("", name, text + ending)).append(element("b", name), element("span", summary(text)));
      const twin = TWINS[`./twins/${name}.scm`];
      if (twin) card.appendChild(opener("Small, for the stepper", `${name}-small`, definitionsOf(text) + twin)).ariaLabel = `A small ${name}, for the stepper`;
    }
  }

  addShelf("Strict against lazy", CASES, "\n;; Press Compare to see the strategies side by side.\n");
  addShelf("Lazy programs", EXAMPLES);
  onClick("examples", () => dialog.showModal());
}
