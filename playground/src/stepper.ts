// Shows the page that `leval --html` writes, in a frame that can reach nothing of this one.

import { element, find } from "./elements.ts";
import { chooseTheme, theme } from "./theme.ts";

export function showStepper(page: string): void {
  const dialog = find("stepper", HTMLDialogElement);
  const frame = Object.assign(element("iframe", ""), { title: "The steps of the run" });
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = page.replace("<html", `<html style="color-scheme: ${theme()}"`);
  frame.addEventListener("load", () => frame.focus());

  // The stepper has an entry of its own in the browser's history, so that Back closes it.
  history.pushState(history.state, "");
  let hasEntry = true;
  const listening = new AbortController();
  const { signal } = listening;
  const onBack = (): void => {
    hasEntry = false;
    dialog.close();
  };
  const onWish = ({ source, data }: MessageEvent<unknown>): void => {
    if (source !== frame.contentWindow) return;
    if (data === "close") dialog.close();
    if (data === "light" || data === "dark") chooseTheme(data);
  };
  const onClose = (): void => {
    listening.abort();
    frame.remove();
    if (hasEntry) history.back();
  };
  addEventListener("popstate", onBack, { signal });
  addEventListener("message", onWish, { signal });
  dialog.addEventListener("close", onClose, { signal });
  dialog.showModal();
  dialog.append(frame);
}
