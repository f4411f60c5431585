import { scanTag } from '../syntax/tag';
import { matchAt } from '../text';
import { parsePlainQuery } from './plain-query';
import { SCOPES, type Query, type ScopeName, type TextQuery } from './query';
import { wordsOf } from './words';

export type ParsedQuery =
  /** No operators, or operators that do not parse. */
  { kind: 'words' } | { kind: 'strict'; query: Query; mayBeProse: boolean } | { kind: 'too-deep' };

interface Setting {
  depth: number;
  matchCase: boolean;
  within: 'note' | 'scope' | 'property name' | 'property value';
}

const OPERATOR = new RegExp(`(${SCOPES.join('|')}|match-case|ignore-case):`, 'iy');
const QUOTED = /"((?:[^"\\]|\\[^])*)"|“([^”]*)”/y;
const REGEX = /\/((?:[^/\\[]|\\[^]|\[(?:[^\]\\]|\\[^])*\])+)\/(?=[\s)\]:]|$)/y;
const COMPARISON = /([<>]=?)\s*(?:"([^"]*)"|([^\s()\]]+))/y;
const KEYWORD = { OR: /OR(?=[\s("])/y, AND: /AND(?=[\s("])/y };
const BARE = {
  note: /[^\s()"]+/y,
  scope: /[^\s()"]+/y,
  'property name': /[^\s()":[\]]+(?: (?!OR )[^\s()":[\]]+)*/y,
  'property value': /\[\[[^\]]*\]\]|[^\s()"\]]+/y,
};

class Unparsable extends Error {}
class TooDeep extends Error {}

/** Reads Obsidian's search syntax. Never throws. */
export function parseQuery(text: string, maxDepth: number): ParsedQuery {
  try {
    const parser = new Parser(text, maxDepth);
    const query = parser.whole();
    if (!parser.isStrict) return { kind: 'words' };
    const isSentence = /[?.？。]\s*$/.test(text) && parsePlainQuery(text).isQuestion;
    return { kind: 'strict', query, mayBeProse: isSentence && parser.hasOnlyPunctuation };
  } catch (error) {
    if (error instanceof Unparsable) return { kind: 'words' };
    if (error instanceof TooDeep) return { kind: 'too-deep' };
    throw error;
  }
}

class Parser {
  private position = 0;
  /** Parentheses are not counted, since prose has them too. */
  private operators = 0;
  /** The operators that prose has too: quotes, and brackets with no colon. */
  private punctuation = 0;
  private hashtags = 0;
  private bareWords = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {}

  get isStrict(): boolean {
    return this.operators > 0 || (this.hashtags > 0 && this.bareWords === 0);
  }

  get hasOnlyPunctuation(): boolean {
    return this.operators > 0 && this.operators === this.punctuation;
  }

  whole(): Query {
    const query = this.alternatives({ depth: 0, matchCase: false, within: 'note' });
    if (this.position < this.text.length) throw new Unparsable();
    const last = query.type === 'and' ? query.parts.at(-1) : undefined;
    if (last?.type === 'text' && !last.literal && /[\p{L}\p{N}]{2}$/u.test(this.text))
      last.term.prefix = true;
    return query;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.text, this.position);
    this.position += match?.[0].length ?? 0;
    return match;
  }

  private takeOperator(pattern: RegExp): RegExpExecArray | null {
    const match = this.take(pattern);
    if (match) this.operators++;
    return match;
  }

  private alternatives(setting: Setting): Query {
    const parts = [this.sequence(setting)];
    while (this.takeOperator(KEYWORD.OR)) parts.push(this.sequence(setting));
    return combine('or', parts);
  }

  private sequence(setting: Setting): Query {
    const closers = { note: ')', scope: ')', 'property name': '):]', 'property value': ')]' }[setting.within];
    const parts: Query[] = [];
    for (this.take(/\s*/y); this.position < this.text.length; this.take(/\s*/y)) {
      if (closers.includes(this.text.charAt(this.position)) || matchAt(KEYWORD.OR, this.text, this.position))
        break;
      if (parts.length > 0 && this.takeOperator(KEYWORD.AND)) continue;
      const part = this.unit(setting);
      // Ignore stray punctuation between words.
      const isNoise =
        setting.within === 'note' && part.type === 'text' && !part.quoted && part.term.words.length === 0;
      if (!isNoise) parts.push(part);
    }
    return combine('and', parts);
  }

  private unit(setting: Setting): Query {
    if (setting.depth > this.maxDepth) throw new TooDeep();
    const deeper = { ...setting, depth: setting.depth + 1 };
    const isValue = setting.within === 'property value';
    if (this.take(/\(/y)) return this.closed(this.alternatives(deeper), /\)/y);
    if (this.takeOperator(isValue ? /-(?=[^\s\d)\]-])/y : /-(?=[\p{L}\p{N}"“([/#])/uy)) {
      return { type: 'not', query: this.unit(setting) };
    }
    const quoted = this.takeOperator(QUOTED);
    if (quoted) this.punctuation++;
    if (quoted) return textQuery(quoted[2] ?? (quoted[1] ?? '').replace(/\\(["\\])/g, '$1'), true, setting);
    const source = this.takeOperator(REGEX)?.[1];
    if (source) return regexQuery(source, setting);

    const comparison = isValue ? this.take(COMPARISON) : null;
    if (comparison)
      return { type: 'compare', operator: comparison[1] as '<', text: comparison[2] ?? comparison[3] ?? '' };
    if (setting.within === 'note' && this.takeOperator(/\[(?!\[)/y)) {
      const name = this.alternatives({ ...deeper, within: 'property name' });
      const value = this.take(/:/y) ? this.alternatives({ ...deeper, within: 'property value' }) : undefined;
      if (!value) this.punctuation++;
      return this.closed({ type: 'property', name, value }, /\](?=[\s)[]|$)/y);
    }
    const operator = setting.within.startsWith('property')
      ? undefined
      : this.takeOperator(OPERATOR)?.[1]?.toLowerCase();
    if (!operator) return this.bare(setting);
    this.take(/ /y);
    if (operator.endsWith('-case')) return this.unit({ ...deeper, matchCase: operator === 'match-case' });
    return { type: 'scope', scope: operator as ScopeName, query: this.unit({ ...deeper, within: 'scope' }) };
  }

  private closed(query: Query, closer: RegExp): Query {
    if (!this.take(closer)) throw new Unparsable();
    return query;
  }

  private bare(setting: Setting): Query {
    const text = this.take(BARE[setting.within])?.[0];
    if (!text) throw new Unparsable();
    const query = textQuery(text, false, setting);
    if (setting.within !== 'note' || text !== `#${scanTag(text, 0) ?? ' '}`) {
      this.bareWords++;
      return query;
    }
    // `#a1b2c3` may as well be a colour in a code block.
    this.hashtags++;
    const inText: Query = { ...query, literal: query.literal ?? 'ignore-case' };
    return { type: 'or', parts: [{ type: 'scope', scope: 'tag', query }, inText] };
  }
}

function combine(type: 'and' | 'or', parts: Query[]): Query {
  const [first, second] = parts;
  if (!first) throw new Unparsable();
  return second ? { type, parts } : first;
}

function textQuery(text: string, quoted: boolean, { matchCase }: Setting): TextQuery {
  const term = { words: wordsOf(text), exact: quoted, prefix: !quoted && text.endsWith('*') };
  const literal = matchCase ? 'match-case' : term.words.length === 0 ? 'ignore-case' : undefined;
  return { type: 'text', text: term.prefix ? text.slice(0, -1) : text, term, quoted, literal };
}

function regexQuery(source: string, { matchCase }: Setting): Query {
  const flags = `m${matchCase ? '' : 'i'}${/\\[pu]\{/i.test(source) ? 'u' : ''}`;
  try {
    return { type: 'regex', source: new RegExp(source, flags).source, flags };
  } catch {
    throw new Unparsable();
  }
}
