// Local storage, which a browser may refuse or fill. The keys are a stored format.

type Key = "draft" | "strategy" | "history" | "theme";

export const storageKey = (key: Key): string => `leval.${key}`;

export function recall(key: Key): string | undefined {
  try {
    return localStorage.getItem(storageKey(key)) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether it was kept. */
export function store(key: Key, value: string): boolean {
  try {
    localStorage.setItem(storageKey(key), value);
    return true;
  } catch {
    return false;
  }
}
