import type { MarkdownIt, StateCore, StateInline, Token } from 'markdown-it';
import { foldName } from '../paths';
import { FOOTNOTE_DEFINITION, FOOTNOTE_INDENT, FOOTNOTE_REFERENCE } from '../syntax/footnote';
import { matchAt } from '../text';
import { htmlToken } from './context';
import { indentOf, INTERRUPTS, lineText, type BlockRule } from './delimited-block';

interface Footnote {
  tokens: Token[];
  number?: number;
  uses: number;
}

export function footnotes(md: MarkdownIt): void {
  md.block.ruler.before('table', 'footnote_definition', definition, INTERRUPTS);
  md.inline.ruler.before('link', 'footnote_reference', reference);
  md.inline.ruler.before('link', 'footnote_inline', inlineFootnote);
  md.core.ruler.after('inline', 'footnotes', gatherAtEnd);
}

const definition: BlockRule = (state, startLine, endLine, silent) => {
  const [label, name] = matchAt(FOOTNOTE_DEFINITION, lineText(state, startLine), 0) ?? [];
  if (!label || !name || indentOf(state, startLine) >= 4) return false;
  if (silent) return true;

  let next = startLine + 1;
  while (next < endLine && state.isEmpty(next)) next++;
  const { least, most } = FOOTNOTE_INDENT;
  const { blkIndent, tShift, sCount } = state;
  const [shift = 0, count = 0] = [tShift[startLine], sCount[startLine]];
  // The first line is made to look indented like the rest, and the whole is parsed as a container.
  state.blkIndent += Math.min(most, Math.max(least, next < endLine ? indentOf(state, next) : 0));
  const lineStart = state.bMarks[startLine] ?? 0;
  state.bMarks[startLine] = lineStart + shift + label.length;
  tShift[startLine] = 0;
  sCount[startLine] = state.blkIndent;

  state.push('footnote_open', '', 1).info = foldName(name);
  state.md.block.tokenize(state, startLine, endLine);
  state.push('footnote_close', '', -1);

  state.line = Math.max(state.line, startLine + 1);
  state.blkIndent = blkIndent;
  state.bMarks[startLine] = lineStart;
  tShift[startLine] = shift;
  sCount[startLine] = count;
  return true;
};

function reference(state: StateInline, silent: boolean): boolean {
  const [written, name] = (silent ? null : matchAt(FOOTNOTE_REFERENCE, state.src, state.pos)) ?? [];
  if (!written || !name || state.pos + written.length > state.posMax) return false;
  Object.assign(state.push('footnote_reference', '', 0), { info: foldName(name), content: written });
  state.pos += written.length;
  return true;
}

function inlineFootnote(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  if (silent || !src.startsWith('^[', pos) || state.level > 8) return false;
  const end = state.md.helpers.parseLinkLabel(state, pos + 1);
  // `^[text](url)` is a caret and a link, and `^[[Note]]` a caret and a wikilink.
  if (end < 0 || src[end + 1] === '(' || /^\[[^[\]]*\]$/.test(src.slice(pos + 2, end))) return false;
  state.push('footnote_inline_open', '', 1);
  Object.assign(state, { pos: pos + 2, posMax: end });
  state.md.inline.tokenize(state);
  Object.assign(state, { pos: end + 1, posMax });
  state.push('footnote_inline_close', '', -1);
  return true;
}

/** Takes out each run from `${type}_open` to its close, and leaves what `replace` returns. */
function extract(tokens: Token[], type: string, replace: (open: Token, inner: Token[]) => Token[]): Token[] {
  const outer: Token[][] = [];
  let current: Token[] = [];
  for (const token of tokens) {
    if (token.type === `${type}_open`) {
      outer.push(current);
      current = [token];
    } else if (token.type === `${type}_close`) {
      const [open = token, ...inner] = current;
      current = outer.pop() ?? [];
      current.push(...replace(open, inner));
    } else current.push(token);
  }
  return current;
}

function gatherAtEnd(state: StateCore): void {
  const defined: Footnote[] = [];
  const byName = new Map<string, Footnote>();
  const body = extract(state.tokens, 'footnote', ({ info }, tokens) => {
    const footnote = { tokens, uses: 0 };
    defined.push(footnote);
    if (!byName.has(info)) byName.set(info, footnote);
    return [];
  });

  const listed: Footnote[] = [];
  const numberReferences = (blocks: Token[]): void => {
    for (const block of blocks) {
      block.children &&= extract(block.children, 'footnote_inline', (open, children) => {
        // An inline footnote's name starts with a space, so it cannot clash with a written one.
        const info = ` ${byName.size}`;
        byName.set(info, {
          tokens: [Object.assign(new state.Token('inline', '', 0), { children })],
          uses: 0,
        });
        return [Object.assign(open, { type: 'footnote_reference', nesting: 0, info })];
      }).map((token) => {
        if (token.type !== 'footnote_reference') return token;
        const footnote = byName.get(token.info);
        if (!footnote) return Object.assign(token, { type: 'text' });
        const number = (footnote.number ??= listed.push(footnote));
        const id = ++footnote.uses === 1 ? number : `${number}-${footnote.uses}`;
        return htmlToken(
          state,
          `<sup class="footnote-ref"><a href="#fn-${number}" id="fnref-${id}">${number}</a></sup>`,
        );
      });
    }
  };
  numberReferences(body);
  // The list grows while it is read: footnotes cite footnotes, and those that nothing cites go last.
  for (let done = 0, next = 0; done < listed.length || next < defined.length;) {
    const footnote = done < listed.length ? listed[done++] : undefined;
    const uncited = footnote ? undefined : defined[next++];
    if (footnote) numberReferences(footnote.tokens);
    if (uncited) uncited.number ??= listed.push(uncited);
  }

  const items = listed.flatMap((footnote) => listItem(state, footnote));
  const section = [
    htmlToken(state, '<section class="footnotes"><ol>\n'),
    ...items,
    htmlToken(state, '</ol></section>\n'),
  ];
  state.tokens = listed.length > 0 ? body.concat(section) : body;
}

function listItem(state: StateCore, { tokens, number, uses }: Footnote): Token[] {
  const back = ` <a class="footnote-backref" href="#fnref-${number}" aria-label="Back to the text">↩\ufe0e</a>`;
  const end = tokens.at(-1)?.type === 'paragraph_close' ? tokens.length - 1 : tokens.length;
  const content = uses > 0 ? tokens.toSpliced(end, 0, htmlToken(state, back)) : tokens;
  return [htmlToken(state, `<li id="fn-${number}">`), ...content, htmlToken(state, '</li>\n')];
}
