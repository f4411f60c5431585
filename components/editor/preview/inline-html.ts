import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import { isUnderstoodTag } from '@/lib/markdown/syntax/html-tags';

const TAG = /^<(\/?)([a-z][a-z\d-]*)/i;
/** Bounds the search for an end tag, so that a line of unclosed tags stays fast. */
const MAX_ELEMENT_LENGTH = 2_000;

function readTag(state: EditorState, { from, to }: SyntaxNode): { name: string; isEnd: boolean } {
  const [, slash, name = ''] = TAG.exec(state.sliceDoc(from, to)) ?? [];
  return { name: name.toLowerCase(), isEnd: slash === '/' };
}

/** Where the element that a tag starts ends, if the reading view draws it and it fits on one line. */
export function inlineElementEnd(state: EditorState, start: SyntaxNode): number | undefined {
  const { name, isEnd } = readTag(state, start);
  const limit = Math.min(state.doc.lineAt(start.from).to, start.from + MAX_ELEMENT_LENGTH);
  if (isEnd || !isUnderstoodTag(name) || start.to > limit) return undefined;
  if (name === 'img') return start.to;
  let depth = 1;
  for (let node = start.nextSibling; node && node.to <= limit; node = node.nextSibling) {
    const tag = node.name === 'HTMLTag' ? readTag(state, node) : undefined;
    if (tag?.name === name) depth += tag.isEnd ? -1 : 1;
    if (depth === 0) return node.to;
  }
  return undefined;
}
