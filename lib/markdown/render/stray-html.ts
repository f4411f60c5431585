/** Confines unclosed or unknown HTML to its block. A browser would let it hide the rest of the note. */
import type { MarkdownIt, StateCore, Token } from 'markdown-it';
import { isSourceTag, isUnderstoodTag } from '../syntax/html-tags';
import { renderEnv } from './context';

/** A comment, closed or not; a tag, with its slash, name and attributes; or a `<` that starts neither. */
const MARKUP =
  /<!--(?:-?>|[^]*?(?:-->|$))|<(\/?)([a-z][a-z\d-]*)(?=[\s/>])([^<>=]*(?:=(?:\s*"[^"]*"|\s*'[^']*'|(?!\s*["']))[^<>=]*){0,100})>|</gi;
const EMPTY_ELEMENT = /^(?:br|col|hr|img|input|source|track|wbr)$/;
/** The browser ends these by itself. In capitals they are more likely a type's name, as in `Props<P>`. */
const OPTIONAL_END = /^(?:caption|colgroup|d[dt]|li|p|r[pt]|t[dhr]|tbody|tfoot|thead)$/;
/** Nothing inside these is shown. */
const PLAYER = /^(?:audio|iframe|video)$/;
/** Without attributes these show nothing, so `<img>` is shown as text. */
const NEEDS_ATTRIBUTES = /^(?:img|input|source|track)$/;

/** The HTML of one token, in pieces that can still be changed. */
interface Pieces {
  token: Token;
  parts: string[];
  /** For a tag within a paragraph, what ends that paragraph. */
  last: Pieces | undefined;
  closers: string;
}

interface OpenTag {
  name: string;
  attributes: string;
  pieces: Pieces;
  index: number;
}

export function strayHtml(md: MarkdownIt): void {
  md.core.ruler.after('inline', 'stray_html', (state) => {
    if (!renderEnv(state.env).verbatimHtml) new TagBalance(state).run();
  });
}

class TagBalance {
  private readonly all: Pieces[] = [];
  private readonly open: OpenTag[] = [];
  private readonly openCounts = new Map<string, number>();

  constructor(private readonly state: StateCore) {}

  run(): void {
    const ends: [block: Token, end: Token][] = [];
    for (const block of this.state.tokens) {
      if (block.type === 'html_block') this.readBlock(block);
      const tags = block.children?.filter(({ type }) => type === 'html_inline') ?? [];
      if (tags.length === 0) continue;
      const end = new this.state.Token('html_inline', '', 0);
      const last = this.read(end);
      for (const tag of tags) this.read(tag, last);
      ends.push([block, end]);
    }
    for (const tag of this.open.toReversed()) this.settle(tag);
    for (const { token, parts, closers } of this.all) token.content = parts.join('') + closers;
    for (const [block, end] of ends) if (end.content) block.children?.push(end);
  }

  private readBlock(token: Token): void {
    const name = /^\s*<([a-z]+)/i.exec(token.content)?.[1];
    if (name && isSourceTag(name)) Object.assign(token, { type: 'fence', tag: 'code', info: 'html' });
    else this.read(token);
  }

  private read(token: Token, last?: Pieces): Pieces {
    const pieces: Pieces = { token, parts: [], last, closers: '' };
    const { content } = token;
    let position = 0;
    for (const { 0: written, 1: slash, 2: name, 3: attributes = '', index } of content.matchAll(MARKUP)) {
      pieces.parts.push(content.slice(position, index));
      position = index + written.length;
      if (written.startsWith('<!--')) pieces.parts.push(written.endsWith('-->') ? written : `${written}-->`);
      else if (!name || !isUnderstoodTag(name)) pieces.parts.push(this.asText(written));
      else if (slash) pieces.parts.push(this.close(name, written));
      else this.start(name, attributes.replace(/\/$/, '').trimEnd(), written, pieces);
    }
    pieces.parts.push(content.slice(position));
    this.all.push(pieces);
    return pieces;
  }

  private asText(written: string): string {
    return this.state.md.utils.escapeHtml(written);
  }

  private start(asWritten: string, attributes: string, written: string, pieces: Pieces): void {
    const name = asWritten.toLowerCase();
    const isWord = attributes === '' && NEEDS_ATTRIBUTES.test(name);
    const index = pieces.parts.push(isWord ? this.asText(written) : written) - 1;
    if (EMPTY_ELEMENT.test(name) || OPTIONAL_END.test(asWritten)) return;
    this.open.push({ name, attributes, pieces, index });
    this.count(name, 1);
  }

  private close(asWritten: string, written: string): string {
    const name = asWritten.toLowerCase();
    // Drop an end tag that has no start tag. It could close one of the renderer's own elements, such as a
    // callout.
    if (!this.openCounts.get(name)) return name === 'br' || OPTIONAL_END.test(name) ? written : '';
    for (let tag; (tag = this.open.pop()); this.settle(tag)) {
      this.count(tag.name, -1);
      if (tag.name === name) break;
    }
    return written;
  }

  private count(name: string, change: number): void {
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + change);
  }

  /** Deals with a tag that nothing closes. */
  private settle({ name, attributes, pieces, index }: OpenTag): void {
    const written = pieces.parts[index] ?? '';
    const isPlayer = PLAYER.test(name);
    // Words without a value are prose, as in `a<b and c>d`.
    const isProse = isPlayer ? attributes === '' : pieces.last && !attributes.includes('=');
    if (isProse) pieces.parts[index] = this.asText(written);
    else if (isPlayer && (name === 'iframe' || /\ssrc\s*=/i.test(attributes)))
      pieces.parts[index] = `${written}</${name}>`;
    else (pieces.last ?? pieces).closers += `</${name}>`;
  }
}
