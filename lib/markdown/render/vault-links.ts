/** The HTML for links and embeds that point into the vault, however they were written. */
import { encodePath, extensionOf, isNotePath, nameOf } from '../paths';
import type { Destination } from '../syntax/destination';
import type { RenderContext } from './context';

export type Attributes = Record<string, string | number | undefined>;

export interface Embed {
  tag: string;
  attributes: Attributes;
  text: string;
}

const IMAGES = new Set(['avif', 'bmp', 'gif', 'jpeg', 'jpg', 'png', 'svg', 'webp']);
const AUDIO = new Set(['flac', 'm4a', 'mp3', 'ogg', 'wav', '3gp']);
const VIDEO = new Set(['mkv', 'mov', 'mp4', 'ogv', 'webm']);

/** `encodeURIComponent` throws on half a surrogate pair. */
function wellFormed(text: string): string {
  return text.replace(/\p{Cs}/gu, '\ufffd');
}

function resolved({ target }: Destination, context: RenderContext): string | undefined {
  return target === '' ? context.path : context.resolve(target, context.path);
}

export function linkAttributes(link: Destination, context: RenderContext): Attributes {
  const { target, anchor } = link;
  const path = resolved(link, context);
  if (path === undefined) {
    // A browser would follow leading dots out of /notes.
    const href = `/notes/${encodePath(wellFormed(target.replace(/(?<=^|\/)\.{0,2}\//g, '')))}`;
    return { class: 'internal-link is-unresolved', href, 'data-target': target, 'data-anchor': anchor };
  }
  const hash = anchor ? `#${encodeURIComponent(wellFormed(anchor))}` : '';
  return {
    class: 'internal-link',
    href: `/notes/${encodePath(path)}${hash}`,
    'data-path': path,
    'data-anchor': anchor,
  };
}

/** What a link without a label shows: `Tea > Green`. */
export function defaultLabel({ target, anchor }: Destination): string {
  return [target, ...(anchor?.split('#') ?? [])].filter(Boolean).join(' > ');
}

/** Splits `cup|80x60` into a description and a size. */
export function sizedLabel(label: string): { alt: string; width?: string; height?: string } {
  const size = /(?:^|\|) ?(\d{1,5})(?:x(\d{1,5}))? ?$/.exec(label);
  return size ? { alt: label.slice(0, size.index).trim(), width: size[1], height: size[2] } : { alt: label };
}

export function embedOf(link: Destination, label: string, context: RenderContext): Embed {
  const path = resolved(link, context);
  const { alt, width, height } = sizedLabel(label);
  const text = alt || defaultLabel(link);
  if (path === undefined) return { tag: 'a', attributes: linkAttributes(link, context), text };
  if (isNotePath(path)) {
    return {
      tag: 'span',
      attributes: { class: 'note-embed', 'data-path': path, 'data-anchor': link.anchor },
      text,
    };
  }
  const extension = extensionOf(path);
  const src = `/api/files/${encodePath(path)}`;
  if (IMAGES.has(extension))
    return { tag: 'img', attributes: { src, width, height, alt: alt || nameOf(path) }, text: '' };
  const player = { controls: '', preload: 'metadata', src, 'aria-label': text };
  if (AUDIO.has(extension)) return { tag: 'audio', attributes: player, text: '' };
  if (VIDEO.has(extension)) return { tag: 'video', attributes: { ...player, width, height }, text: '' };
  if (extension === 'pdf') {
    const option = (name: string): string | undefined =>
      new RegExp(`(?:^|[&#])${name}=(\\d+)`).exec(link.anchor ?? '')?.[1];
    const attributes = {
      class: 'pdf-embed',
      'data-path': path,
      'data-page': option('page'),
      'data-height': option('height'),
    };
    return { tag: 'span', attributes, text: alt || link.target };
  }
  return {
    tag: 'a',
    attributes: { ...linkAttributes(link, context), class: 'internal-link file-embed' },
    text,
  };
}
