// Shows the page that `leval --html` writes, in a frame that can reach nothing of this one.

import { element, find } from "./elements.ts";

export function showStepper(page: string): void {
  const dialog = find("stepper", HTMLDialogElement);
  const frame = Object.assign(element("iframe", ""), { title: "The steps of the run" });
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = page;
  frame.addEventListener("load", () => frame.focus());
  dialog.addEventListener("close", () => frame.remove(), { once: true });
  dialog.showModal();
  dialog.append(frame);
}
