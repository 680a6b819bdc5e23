// Local storage, which a browser may refuse or fill. The keys are a stored format.

/** The first two are those of version 1, which kept a single program. */
type Key = "draft" | "strategy" | "history" | "theme" | `program.${string}`;

export const storageKey = (key: Key): string => `leval.${key}`;

function attempt<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export const recall = (key: Key): string | undefined => attempt((storage) => storage.getItem(storageKey(key))) ?? undefined;

/** Says whether it was kept. */
export function store(key: Key, value: string): boolean {
  const isKept = attempt((storage) => {
    storage.setItem(storageKey(key), value);
    return true;
  });
  return isKept ?? false;
}

export const forget = (key: Key): void => attempt((storage) => storage.removeItem(storageKey(key)));

/** What follows `prefix` in each key that starts with it. */
export function keysAfter(prefix: Key): string[] {
  const start = storageKey(prefix);
  return (attempt(Object.keys) ?? []).filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
}
