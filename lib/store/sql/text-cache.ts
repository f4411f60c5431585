import { perProcess } from '../../per-process';

/** A long note matches most queries and links to most notes, and unpacking it would be most of each one's time. */
const LEAST_CHARACTERS = 16 * 1024;
const TOTAL_CHARACTERS = 8 * 1024 * 1024;

/** By the hash of their bytes, so an entry is never stale. In order of last use. */
const cache = perProcess('long-note-texts', () => ({ texts: new Map<string, string>(), characters: 0 }));

export function cachedText(hash: string, read: () => string): string {
  const { texts } = cache;
  const text = texts.get(hash) ?? read();
  if (text.length < LEAST_CHARACTERS) return text;
  if (!texts.delete(hash)) cache.characters += text.length;
  texts.set(hash, text);
  for (const [oldest, { length }] of texts) {
    if (cache.characters <= TOTAL_CHARACTERS) break;
    texts.delete(oldest);
    cache.characters -= length;
  }
  return text;
}
