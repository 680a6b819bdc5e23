// The dialog that makes a link.

import { byId, find, onClick } from "./elements.ts";
import { writeLink } from "./link.ts";
import type { Programs } from "./programs.ts";

/** In characters. */
const LONG_LINK = 8000;

export function setUpSharing(programs: Programs): void {
  const [link, runs, remark] = [find("link", HTMLInputElement), find("link-runs", HTMLInputElement), byId("copied")];
  const update = (): void => {
    link.value = new URL(writeLink({ ...programs.current, runs: runs.checked }), location.href).href;
    remark.textContent = link.value.length > LONG_LINK ? "This link is long. Some mail and chat programs will cut it short." : "";
  };
  const copy = async (): Promise<void> => {
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      remark.textContent = "Copied.";
    } catch {
      remark.textContent = "The link is selected. Copy it with the keyboard or the menu.";
    }
  };
  runs.addEventListener("change", update);
  onClick("copy", () => void copy());
  onClick("share", () => {
    update();
    find("sharing", HTMLDialogElement).showModal();
  });
}
