import { opensAnotherApp } from '@/lib/markdown/app-links';
import { offerToCreate } from '../files/create';
import { wantsNewTab } from '../ui/place-link';
import { searchForTag } from '../workspace/panes';
import { decodeLeniently, placeOfFile } from '../workspace/place';
import { open } from '../workspace/tabs';
import { openAddress } from './open-address';
import { flash } from './scroll-to';

/** Footnotes point at ids, which the sanitiser has prefixed. */
function scrollToId(link: HTMLElement, id: string): boolean {
  const target = link.closest('.note-content')?.querySelector(`[id="${CSS.escape(`user-content-${id}`)}"]`);
  target?.scrollIntoView({ block: 'center' });
  if (target) flash(target);
  return Boolean(target);
}

/** Handles a click on a link in the reading view or the editor. Links to other sites are left to the browser. */
export function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest<HTMLElement>('[data-note] a') : null;
  if (!link || event.defaultPrevented || event.button > 1) return;
  // Use `href` as the browser parsed it, since browsers ignore spaces and control characters in a scheme.
  const address = link instanceof HTMLAnchorElement ? link.href : '';
  if (opensAnotherApp(address)) {
    event.preventDefault();
    return openAddress(address);
  }
  if (event.shiftKey || event.type === 'auxclick') return;
  const source = link.closest<HTMLElement>('[data-note]')?.dataset.note ?? '';
  const { path, anchor, target, tag } = link.dataset;
  const href = link.getAttribute('href') ?? '';
  const newTab = wantsNewTab(event);

  if (tag) searchForTag(tag);
  else if (path) open(placeOfFile(path, anchor), { newTab });
  else if (target) void offerToCreate(target, source);
  else if (href.startsWith('#')) {
    const id = decodeLeniently(href.slice(1));
    if (!scrollToId(link, id)) open(placeOfFile(source, id));
  } else if (link.isContentEditable && href) openAddress(href);
  else return;
  event.preventDefault();
}
