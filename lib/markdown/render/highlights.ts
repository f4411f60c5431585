import type { MarkdownIt, StateInline } from 'markdown-it';
import { scanHighlightMark } from '../syntax/highlight';

const EQUALS = 61;

export function highlights(md: MarkdownIt): void {
  md.inline.ruler.before('emphasis', 'highlight', delimiter);
  md.inline.ruler2.before('emphasis', 'highlight', markPairs);
}

function delimiter(state: StateInline, silent: boolean): boolean {
  const mark = silent ? undefined : scanHighlightMark(state.src, state.pos);
  if (!mark) return false;
  state.push('text', '', 0).content = '==';
  const token = state.tokens.length - 1;
  state.delimiters.push({ marker: EQUALS, length: 0, token, end: -1, open: mark.opens, close: mark.closes });
  state.pos += 2;
  return true;
}

function markPairs(state: StateInline): void {
  const nested = state.tokens_meta.flatMap((meta) => (meta?.delimiters ? [meta.delimiters] : []));
  for (const delimiters of [state.delimiters, ...nested]) {
    for (const { marker, token, end } of delimiters) {
      const [open, close] = [state.tokens[token], state.tokens[delimiters[end]?.token ?? -1]];
      if (marker !== EQUALS || !open || !close) continue;
      Object.assign(open, { type: 'mark_open', tag: 'mark', nesting: 1, content: '' });
      Object.assign(close, { type: 'mark_close', tag: 'mark', nesting: -1, content: '' });
    }
  }
}
