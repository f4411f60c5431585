/** Decides whether a note meets a query with operators. */
import { foldName, nameOf } from '../paths';
import { createTermFinder, type Term } from './find-terms';
import { partsOf, propertyText, scalarsOf, TASK_SIGN } from './note-parts';
import { childrenOf, isTextScope, type Query, type ScopeName, type TextQuery } from './query';
import { foldText } from './words';

/** Each method is called only if the query needs it. */
export interface SearchedNote {
  path: string;
  /** Its title, file name and aliases. */
  names(): string;
  tags(): string[];
  metadata(): Record<string, unknown>;
  body(): string;
  /** Asks the index, which always stems, even for an exact term. */
  has(term: Term, where: 'anywhere' | 'content'): boolean;
}

type Test<Subject> = (subject: Subject) => boolean;
type Leaf = Exclude<Query, { type: 'and' | 'or' | 'not' }>;

export function createMatcher(query: Query): Test<SearchedNote> {
  return noteTest(query, 'anywhere');
}

function logic<Subject>(query: Query, leaf: (query: Leaf) => Test<Subject>): Test<Subject> {
  if (query.type === 'not') {
    const test = logic(query.query, leaf);
    return (subject) => !test(subject);
  }
  if (!('parts' in query)) return leaf(query);
  const tests = query.parts.toSorted((a, b) => costOf(a) - costOf(b)).map((part) => logic(part, leaf));
  return (subject) => tests[query.type === 'and' ? 'every' : 'some']((test) => test(subject));
}

/** Parts that need no text are evaluated first, since they often rule a note out before it is read. */
function costOf(query: Query): number {
  if (query.type === 'scope') return isTextScope(query.scope) ? 3 : 0;
  if (query.type === 'text') return query.quoted || query.literal ? 2 : 0;
  if (query.type === 'regex') return 4;
  return query.type === 'property' ? 1 : Math.max(0, ...childrenOf(query).map(costOf));
}

function noteTest(query: Query, where: 'anywhere' | 'content'): Test<SearchedNote> {
  return logic(query, (leaf): Test<SearchedNote> => {
    if (leaf.type === 'scope') return scopeTest(leaf.scope, leaf.query);
    if (leaf.type === 'property') return propertyTest(leaf.name, leaf.value);
    const test = textTest(leaf);
    const inText: Test<SearchedNote> = (note) =>
      test(note.body()) ||
      test(propertyText(note.metadata())) ||
      (where === 'anywhere' && test(note.names()));
    if (leaf.type !== 'text' || leaf.term.words.length === 0) return inText;
    return (note) => note.has(leaf.term, where) && (!(leaf.quoted || leaf.literal) || inText(note));
  });
}

function scopeTest(scope: ScopeName, query: Query): Test<SearchedNote> {
  if (scope === 'content') return noteTest(query, 'content');
  if (scope === 'tag') {
    const test = logic(query, tagTest);
    return (note) => test(note.tags());
  }
  if (scope === 'file' || scope === 'path') {
    const test = logic(query, (leaf) => (leaf.type === 'text' ? substringTest(leaf) : textTest(leaf)));
    return ({ path }) => test(scope === 'file' ? nameOf(path) : path);
  }
  const test = textTest(query);
  const needsTask = scope.startsWith('task');
  return (note) => (!needsTask || note.has(TASK_SIGN, 'anywhere')) && partsOf(note.body(), scope).some(test);
}

function textTest(query: Query): Test<string> {
  return logic(query, (leaf): Test<string> => {
    if (leaf.type === 'regex') {
      const pattern = new RegExp(leaf.source, leaf.flags);
      return (text) => pattern.test(text);
    }
    if (leaf.type === 'scope') {
      const [{ scope }, test] = [leaf, textTest(leaf.query)];
      if (scope === 'tag')
        return (text) => logic(leaf.query, tagTest)(text.match(/(?<=(?:^|\s)#)[^\s#.,;:!?)]+/g) ?? []);
      return scope === 'content' || scope === 'file' || scope === 'path'
        ? test
        : (text) => partsOf(text, scope).some(test);
    }
    if (leaf.type !== 'text') return () => false;
    const finders = [createTermFinder([leaf.term], { hastily: true }), createTermFinder([leaf.term])];
    const hasCharacters = substringTest(leaf);
    const hasWords: Test<string> = (text) => finders.some((find) => find(text, 1).length > 0);
    return (text) =>
      (!leaf.literal || hasCharacters(text)) && (leaf.term.words.length === 0 || hasWords(text));
  });
}

function substringTest({ text: wanted, literal }: TextQuery): Test<string> {
  const form = literal === 'match-case' ? (text: string): string => text.normalize() : foldText;
  const sought = form(wanted);
  return (text) => form(text).includes(sought);
}

export function tagKeyOf({ text }: TextQuery): string {
  return foldName(text).replace(/^#|\/$/g, '');
}

function tagTest(leaf: Leaf): Test<string[]> {
  if (leaf.type !== 'text') {
    const test = textTest(leaf);
    return (tags) => tags.some((tag) => test(tag) || test(`#${tag}`));
  }
  const wanted = tagKeyOf(leaf) + (leaf.term.prefix ? '' : '/');
  return (tags) => tags.some((tag) => `${foldName(tag)}/`.startsWith(wanted));
}

function propertyTest(name: Query, value: Query | undefined): Test<SearchedNote> {
  const isNamed = logic(name, (leaf): Test<string> => {
    return leaf.type === 'text' ? (key) => foldText(key) === foldText(leaf.text) : textTest(leaf);
  });
  const holds = value ? logic(value, valueTest) : (): boolean => true;
  return (note) => Object.entries(note.metadata()).some(([key, found]) => isNamed(key) && holds(found));
}

function valueTest(leaf: Leaf): Test<unknown> {
  if (leaf.type === 'text' && leaf.text === 'null' && !leaf.quoted) return (value) => value === null;
  const test = scalarTest(leaf);
  return (value) => scalarsOf(value).some((scalar) => scalar !== null && test(String(scalar)));
}

function scalarTest(leaf: Leaf): Test<string> {
  if (leaf.type === 'compare') {
    return (text) => {
      const order = compare(text, leaf.text);
      return (
        (order < 0 && leaf.operator[0] === '<') ||
        (order > 0 && leaf.operator[0] === '>') ||
        (order === 0 && leaf.operator[1] === '=')
      );
    };
  }
  if (leaf.type !== 'text') return textTest(leaf);
  if (leaf.text === '') return (text) => text === '';
  // A date also stands for any time on that day.
  const prefix = leaf.term.prefix || DATE.test(leaf.text);
  const hasWords = textTest({ ...leaf, term: { ...leaf.term, exact: true, prefix } });
  return (text) =>
    NUMBER.test(text) && NUMBER.test(leaf.text) && !prefix
      ? Number(text) === Number(leaf.text)
      : hasWords(text);
}

const NUMBER = /^[-+]?\d+(?:\.\d+)?$/;
const DATE = /^\d{4}-\d\d/;

/** `NaN` for values of different kinds, so that `[cups:>3]` passes over `many`. */
function compare(value: string, bound: string): number {
  if (NUMBER.test(value) && NUMBER.test(bound)) return Number(value) - Number(bound);
  const areDates = DATE.test(value) && /^\d{4}(?:-|$)/.test(bound);
  if (!areDates && [value, bound].some((text) => NUMBER.test(text) || DATE.test(text))) return NaN;
  const [a, b] = [foldText(areDates ? value.slice(0, bound.length) : value), foldText(bound)];
  return Number(a > b) - Number(a < b);
}
