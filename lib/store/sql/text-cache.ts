import { LRUCache } from 'lru-cache';
import { perProcess } from '../../per-process';

/** Only long notes are cached. They turn up in most searches and backlink lists, and are slow to decompress. */
const LEAST_CHARACTERS = 16 * 1024;
const TOTAL_CHARACTERS = 8 * 1024 * 1024;

/** Keyed by content hash, so an entry is never stale. */
const cache = perProcess(
  'long-note-texts',
  () => new LRUCache<string, string>({ maxSize: TOTAL_CHARACTERS, sizeCalculation: (text) => text.length }),
);

export function cachedText(hash: string, read: () => string): string {
  const cached = cache.get(hash);
  if (cached !== undefined) return cached;
  const text = read();
  if (text.length >= LEAST_CHARACTERS) cache.set(hash, text);
  return text;
}
