import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { SyntaxNode } from '@lezer/common';
import { isExternalAddress } from '@/lib/markdown/app-links';
import { destinationNode, unescapeMarkdown } from '@/lib/markdown/read-link';
import { internalDestination } from '@/lib/markdown/syntax/destination';
import { scanWikilink } from '@/lib/markdown/syntax/wikilink';
import { vaultIndex } from '../api/vault-index';
import { offerToCreate } from '../files/create';
import { openAddress } from '../markdown/open-address';
import { wantsNewTab } from '../ui/place-link';
import { searchForTag } from '../workspace/panes';
import { addressOf, placeOfFile } from '../workspace/place';
import { open } from '../workspace/tabs';
import { editedPath } from './note-facet';

type Destination = { path: string; anchor?: string } | { target: string } | { url: string } | { tag: string };

function inVault(state: EditorState, { target, anchor }: { target: string; anchor?: string }): Destination {
  const path = vaultIndex().resolve(target, editedPath(state));
  return path ? { path, anchor } : { target };
}

export function destinationOf(state: EditorState, node: SyntaxNode): Destination | undefined {
  const source = (): string => state.sliceDoc(node.from, node.to);
  switch (node.name) {
    case 'Tag':
      return { tag: source().slice(1) };
    case 'Wikilink':
    case 'Embed': {
      const link = scanWikilink(source(), 0);
      return link && inVault(state, link);
    }
    case 'URL':
      return isExternalAddress(source()) ? { url: source() } : undefined;
    case 'Link': {
      const address = destinationNode(node);
      if (!address) return undefined;
      const url = unescapeMarkdown(state.sliceDoc(address.from, address.to).replace(/^<|>$/g, ''));
      const internal = internalDestination(url);
      if (internal) return inVault(state, internal);
      return isExternalAddress(url) ? { url } : undefined;
    }
    default:
      return undefined;
  }
}

/** The reading view's attributes, so that the same listeners follow and preview the link. */
export function linkAttributes(destination: Destination): Record<string, string> {
  if ('tag' in destination) return { class: 'tag', 'data-tag': destination.tag };
  if ('url' in destination) return { class: 'external-link', href: destination.url };
  if ('target' in destination)
    return { class: 'internal-link is-unresolved', 'data-target': destination.target };
  const { path, anchor = '' } = destination;
  return {
    class: 'internal-link',
    href: addressOf(placeOfFile(path, anchor)),
    'data-path': path,
    'data-anchor': anchor,
  };
}

export function followLinkAt(state: EditorState, position: number, newTab: boolean): boolean {
  for (const side of [1, -1] as const) {
    for (
      let node: SyntaxNode | null = syntaxTree(state).resolveInner(position, side);
      node;
      node = node.parent
    ) {
      const destination = destinationOf(state, node);
      if (!destination) continue;
      if ('tag' in destination) searchForTag(destination.tag);
      else if ('url' in destination) openAddress(destination.url);
      else if ('target' in destination) void offerToCreate(destination.target, editedPath(state));
      else open(placeOfFile(destination.path, destination.anchor), { newTab });
      return true;
    }
  }
  return false;
}

export const linkClicks = EditorView.domEventHandlers({
  mousedown(event, view) {
    if (event.button !== 0 || event.shiftKey) return false;
    // Moving the cursor into a drawn link would turn it back into source before the click lands.
    if ((event.target as Element).closest('a')) return true;
    const position = wantsNewTab(event) ? view.posAtCoords(event) : null;
    return position !== null && followLinkAt(view.state, position, true);
  },
});
