// Light or dark: the system's choice, until the visitor makes one.

import { onClick } from "./elements.ts";
import { recall, store } from "./storage.ts";

export function setUpTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = recall("theme") ?? "";
  onClick("theme", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
    store("theme", dataset.theme);
  });
}
