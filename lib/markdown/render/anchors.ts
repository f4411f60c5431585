/** The attributes by which links and the editor find a place in the rendered note. */
import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { scanBlockId } from '../syntax/block-id';
import { headingText } from '../syntax/heading';
import { renderEnv } from './context';

export function anchors(md: MarkdownIt): void {
  md.core.ruler.before('inline', 'anchors', markHeadingsAndLines);
  md.inline.ruler.push('block_id', (state, silent) => {
    const id = state.src[state.pos] === '^' && !silent ? scanBlockId(state.src, state.pos) : undefined;
    if (!id) return false;
    state.pending = state.pending.trimEnd();
    state.push('block_id', '', 0).content = id;
    state.pos = state.posMax;
    return true;
  });
  md.core.ruler.after('inline', 'block_ids', attachBlockIds);
  md.renderer.rules.block_id = () => '';
}

function markHeadingsAndLines({ tokens, env }: StateCore): void {
  tokens.forEach((token, index) => {
    if (token.type === 'heading_open')
      token.attrSet('data-heading', headingText(tokens[index + 1]?.content ?? ''));
    if (token.level === 0 && token.nesting >= 0 && token.map)
      token.attrSet('data-line', renderEnv(env).sourceLine(token.map[0]));
  });
}

function attachBlockIds({ tokens }: StateCore): void {
  const open: Token[] = [];
  /** The block that last started at each depth, and the one before it. */
  const siblings: [latest?: Token, previous?: Token][] = [];
  const dropped = new Set<Token>();
  tokens.forEach((token, index) => {
    if (token.nesting < 0) open.pop();
    else if (token.block && token.type !== 'inline') {
      siblings[open.length] = [token, siblings[open.length]?.[0]];
      siblings.length = open.length + 1;
      if (token.nesting > 0) open.push(token);
    }
    const children = token.children ?? [];
    const id = children.at(-1);
    if (id?.type !== 'block_id') return;
    if (children.at(-2)?.type === 'softbreak') children.splice(-2, 1);

    const isAlone = children.length === 1;
    const previous =
      isAlone && open.at(-1)?.type === 'paragraph_open' ? siblings[open.length - 1]?.[1] : undefined;
    const whole = open.find(({ type }) => type === 'blockquote_open' || type === 'table_open');
    const item = open.at(-2)?.type === 'list_item_open' ? open.at(-2) : undefined;
    (whole ?? previous ?? item ?? open.at(-1))?.attrSet('data-block', id.content);

    if (previous) for (const empty of tokens.slice(index - 1, index + 2)) dropped.add(empty);
    if (isAlone && tokens[index - 2]?.type === 'tr_open') {
      let end = index;
      while (tokens[end] && tokens[end]?.type !== 'tr_close') end++;
      const row = tokens.slice(index - 2, end + 1);
      if (row.every((cell) => cell === token || cell.content === ''))
        for (const empty of row) dropped.add(empty);
    }
  });
  for (const token of dropped) Object.assign(token, { hidden: true, children: token.children && [] });
}
