// Opening and saving programs as files.

import { decode } from "../generated/leval.js";
import { element, find, onClick, showProblem } from "./elements.ts";
import { fileName, type Programs } from "./programs.ts";

const LARGEST_FILE_MB = 5;

async function open(file: File, programs: Programs): Promise<void> {
  try {
    if (file.size > LARGEST_FILE_MB << 20) throw new Error(`the playground opens files of up to ${LARGEST_FILE_MB} MB`);
    programs.open({ name: file.name, text: decode(new Uint8Array(await file.arrayBuffer())), strategy: undefined });
  } catch (error) {
    showProblem(`Cannot open ${file.name}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

export function setUpFiles(programs: Programs): void {
  const chooser = find("file", HTMLInputElement);
  onClick("open", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    if (file) void open(file, programs);
    // Otherwise the same file could not be chosen again.
    chooser.value = "";
  });

  let saved = "";
  onClick("save", () => {
    URL.revokeObjectURL(saved);
    saved = URL.createObjectURL(new Blob([programs.current.text], { type: "text/x-scheme" }));
    Object.assign(element("a", ""), { href: saved, download: fileName(programs.current) }).click();
  });
}
