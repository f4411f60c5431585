import { routeTo } from '../api/request';
import { decodeLeniently } from '../workspace/place';
import { mediaSource } from './media-source';

export interface RemoteMedia {
  tag: string;
  url: string;
  alt: string;
  width?: string;
  height?: string;
}

export type IslandContent =
  | { kind: 'code'; code: string; language: string }
  | { kind: 'math'; tex: string; display: boolean }
  | { kind: 'embed'; path: string; anchor?: string }
  | { kind: 'pdf'; path: string; page?: string; height?: string }
  | { kind: 'missing'; name: string }
  | ({ kind: 'remote' } & RemoteMedia);

/** A placeholder element in rendered HTML that React fills through a portal. */
export interface Island {
  id: number;
  host: HTMLElement;
  content: IslandContent;
}

type FindFile = (target: string) => string | undefined;

const CANDIDATES = 'pre, .math, .note-embed[data-path], .pdf-embed[data-path], img, audio, video, iframe';
let nextId = 0;

/** Points media at the vault's files and leaves it in place; anything else becomes an island. */
function mediaContent(element: HTMLElement, findFile: FindFile): IslandContent | undefined {
  const src = element.getAttribute('src') ?? element.querySelector('source')?.getAttribute('src') ?? '';
  const source = mediaSource(src, location.origin);
  const tag = element.tagName.toLowerCase();
  const attribute = (name: string): string | undefined => element.getAttribute(name) ?? undefined;
  if (source?.kind === 'remote') {
    const [alt = '', width, height] = ['alt', 'width', 'height'].map(attribute);
    return { kind: 'remote', tag, url: source.url, alt, width, height };
  }
  const path = source?.kind === 'vault' ? findFile(decodeLeniently(source.target)) : undefined;
  const url = source?.kind === 'local' ? source.url : path && routeTo('files', path);
  if (!url || tag === 'iframe') return { kind: 'missing', name: attribute('alt') || src };
  element.replaceChildren();
  element.setAttribute('src', url);
  if (tag === 'img') Object.assign(element, { loading: 'lazy', alt: attribute('alt') ?? '' });
  else Object.assign(element, { controls: true, preload: 'metadata' });
  return undefined;
}

function contentOf(element: HTMLElement, findFile: FindFile): IslandContent | undefined {
  // Check the tag before the class, so that a note cannot use a class to bypass the check of a media source.
  if (element.matches('img, audio, video, iframe')) return mediaContent(element, findFile);
  const { classList, dataset, textContent } = element;
  const { path = '', anchor, page, height } = dataset;
  if (classList.contains('math'))
    return { kind: 'math', tex: textContent, display: classList.contains('math-block') };
  if (classList.contains('note-embed')) return { kind: 'embed', path, anchor };
  if (classList.contains('pdf-embed')) return { kind: 'pdf', path, page, height };
  const language = /language-(\S+)/.exec(element.querySelector('code')?.className ?? '')?.[1] ?? '';
  return { kind: 'code', code: textContent.replace(/\n$/, ''), language: language.toLowerCase() };
}

/**
 * Replaces elements that need React or the user's consent with empty placeholders. Call it while `parent` is
 * still in an inert document, so that nothing has loaded.
 */
export function extractIslands(parent: HTMLElement, findFile: FindFile): Island[] {
  const islands: Island[] = [];
  for (const element of parent.querySelectorAll<HTMLElement>(CANDIDATES)) {
    const content = parent.contains(element) ? contentOf(element, findFile) : undefined;
    if (!content) continue;
    const host = parent.ownerDocument.createElement(element.matches('pre, div') ? 'div' : 'span');
    host.className = `island island-${content.kind}`;
    for (const name of ['line', 'block'])
      if (element.dataset[name]) host.dataset[name] = element.dataset[name];
    element.replaceWith(host);
    islands.push({ id: nextId++, host, content });
  }
  for (const stray of parent.querySelectorAll('source')) stray.remove();
  return islands;
}
