import type { Term } from './find-terms';

export const SCOPES = [
  'content',
  'file',
  'path',
  'tag',
  'line',
  'block',
  'section',
  'task',
  'task-todo',
  'task-done',
] as const;
export type ScopeName = (typeof SCOPES)[number];

export interface TextQuery {
  type: 'text';
  /** As typed, without quotes. */
  text: string;
  term: Term;
  quoted: boolean;
  /** The exact characters must also occur, with or without regard to case. */
  literal?: 'match-case' | 'ignore-case';
}

export type Query =
  | { type: 'and' | 'or'; parts: Query[] }
  | { type: 'not'; query: Query }
  | { type: 'scope'; scope: ScopeName; query: Query }
  | { type: 'property'; name: Query; value?: Query }
  | { type: 'compare'; operator: '<' | '<=' | '>' | '>='; text: string }
  | { type: 'regex'; source: string; flags: string }
  | TextQuery;

export function childrenOf(query: Query): Query[] {
  if ('parts' in query) return query.parts;
  if ('query' in query) return [query.query];
  return query.type === 'property' ? [query.name, ...(query.value ? [query.value] : [])] : [];
}

export function hasRegex(query: Query): boolean {
  return query.type === 'regex' || childrenOf(query).some(hasRegex);
}

/** Whether a scope looks at a note's words, as opposed to its path or its tags. */
export function isTextScope(scope: ScopeName): boolean {
  return scope !== 'file' && scope !== 'path' && scope !== 'tag';
}

/** The parts of a query that a matching note may show: those that are not negated, nor about properties. */
export function soughtParts(query: Query, within: (scope: ScopeName) => boolean): Query[] {
  if (query.type === 'not' || (query.type === 'scope' && !within(query.scope))) return [];
  if (query.type === 'property') return [];
  const children = childrenOf(query);
  return children.length > 0 ? children.flatMap((child) => soughtParts(child, within)) : [query];
}
