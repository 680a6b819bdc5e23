// The examples to choose from, which are the repository's own.

import { byId, element, find, onClick } from "./elements.ts";
import type { Program } from "./programs.ts";

const SHELVES: Record<string, Record<string, string>> = {
  "Strict against lazy": import.meta.glob("../../tests/cases/strict-vs-lazy/*.scm", { query: "?raw", import: "default", eager: true }),
  "Lazy programs": import.meta.glob("../../examples/*.scm", { query: "?raw", import: "default", eager: true }),
};

/** The first sentence of the comment that a program starts with. */
function summary(text: string): string {
  const comment = /^(;; .*\n)+/.exec(text)?.[0] ?? "";
  const paragraph = comment.replaceAll(/^;; |`/gm, "").replaceAll("\n", " ");
  return /^.*?[.?](?= )/.exec(paragraph)?.[0] ?? paragraph;
}

export function setUpGallery(visit: (program: Program) => void): void {
  const dialog = find("gallery", HTMLDialogElement);
  for (const [title, files] of Object.entries(SHELVES)) {
    byId("gallery-list").append(element("h3", title));
    for (const [path, text] of Object.entries(files)) {
      const name = path.slice(path.lastIndexOf("/") + 1);
      const button = byId("gallery-list").appendChild(element("button", ""));
      button.append(element("b", name.replace(".scm", "")), element("span", summary(text)));
      button.addEventListener("click", () => {
        dialog.close();
        visit({ name, text, strategy: undefined });
      });
    }
  }
  onClick("examples", () => dialog.showModal());
}
