// Light or dark: the system's choice, until the visitor makes one.

import { onClick } from "./elements.ts";
import { recall, store } from "./storage.ts";

type Theme = "light" | "dark";

const { dataset } = document.documentElement;

export function theme(): Theme {
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  return isDark ? "dark" : "light";
}

export function chooseTheme(chosen: Theme): void {
  dataset.theme = chosen;
  store("theme", chosen);
}

export function setUpTheme(): void {
  dataset.theme = recall("theme") ?? "";
  onClick("theme", () => chooseTheme(theme() === "dark" ? "light" : "dark"));
}
