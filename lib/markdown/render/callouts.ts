import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { CALLOUT_MARKER, calloutType } from '../syntax/callout';
import { htmlToken, setAttributes } from './context';
import { indentOf, lineText, pushInline, type BlockRule } from './delimited-block';

export function callouts(md: MarkdownIt): void {
  md.block.ruler.before('table', 'callout_title', title);
  md.core.ruler.after('block', 'callout_close', closeCallouts);
}

/** Turns the quote that has just opened into a callout. */
const title: BlockRule = (state, line) => {
  const quote = state.tokens.at(-1);
  if (quote?.type !== 'blockquote_open' || quote.map?.[0] !== line || indentOf(state, line) >= 4)
    return false;
  const text = lineText(state, line);
  const [marker, type = '', metadata, fold] = CALLOUT_MARKER.exec(text) ?? [];
  if (!marker) return false;

  quote.tag = fold ? 'details' : 'div';
  const open = fold === '+' ? '' : undefined;
  setAttributes(quote, {
    class: 'callout',
    'data-callout': calloutType(type),
    'data-callout-metadata': metadata,
    open,
  });
  const name = type.trim().toLowerCase();
  const tag = fold ? 'summary' : 'div';
  state.push('callout_title_open', tag, 1).attrSet('class', 'callout-title');
  pushInline(state, text.slice(marker.length).trim() || name.charAt(0).toUpperCase() + name.slice(1), line);
  state.push('callout_title_close', tag, -1);
  state.tokens.push(htmlToken(state, '<div class="callout-content">'));

  // A line without `>` under the title continues the callout, as it would a quoted paragraph.
  if (state.sCount[line + 1] === -1) state.sCount[line + 1] = state.blkIndent;
  state.line = line + 1;
  return true;
};

function closeCallouts(state: StateCore): void {
  const open: Token[] = [];
  state.tokens = state.tokens.flatMap((token) => {
    if (token.type === 'blockquote_open') open.push(token);
    if (token.type !== 'blockquote_close') return token;
    token.tag = open.pop()?.tag ?? token.tag;
    return token.tag === 'blockquote' ? token : [htmlToken(state, '</div>'), token];
  });
}
