export type MediaSource = { kind: 'local' | 'remote'; url: string } | { kind: 'vault'; target: string };

/**
 * Classifies a `src` by where loading it would go. On Tephra's own origin only vault files are
 * allowed, so that a note cannot make the browser call another route.
 */
export function mediaSource(src: string, origin: string): MediaSource | undefined {
  if (!src || !URL.canParse(src, origin)) return undefined;
  const url = new URL(src, origin);
  if (url.protocol === 'data:')
    return url.pathname.startsWith('image/') ? { kind: 'local', url: src } : undefined;
  if (url.protocol !== 'https:' && url.protocol !== 'http:') return undefined;
  if (url.origin !== origin) return { kind: 'remote', url: url.href };
  return url.pathname.startsWith('/api/files/')
    ? { kind: 'local', url: url.pathname }
    : { kind: 'vault', target: src };
}

/** The player's address for a YouTube page, which Obsidian embeds through image syntax. */
export function videoPlayerFor(address: string): string | undefined {
  const { hostname, pathname, searchParams } = new URL(address);
  const isWatchPage = /^(?:www\.|m\.)?youtube\.com$/.test(hostname) && pathname === '/watch';
  const id = hostname === 'youtu.be' ? pathname.slice(1) : isWatchPage && searchParams.get('v');
  return id && /^[\w-]+$/.test(id) ? `https://www.youtube-nocookie.com/embed/${id}` : undefined;
}
