/** Local storage that never throws: it may be full, switched off, or hold something unreadable. */

export function readStored<Value>(key: string): Value | undefined {
  try {
    return (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` removes the entry. Returns whether the write succeeded. */
export function store(key: string, value: unknown): boolean {
  try {
    if (value === undefined) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function storedKeys(prefix: string): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

/** `crypto.randomUUID` exists only in secure contexts, which a server on a home network is not. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}
