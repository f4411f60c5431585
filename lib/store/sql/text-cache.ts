import { perProcess } from '../../per-process';

/** Only long notes are cached. They turn up in most searches and backlink lists, and are slow to decompress. */
const LEAST_CHARACTERS = 16 * 1024;
const TOTAL_CHARACTERS = 8 * 1024 * 1024;

/** Keyed by content hash, so an entry is never stale. */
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
