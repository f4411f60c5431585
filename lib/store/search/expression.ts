/** FTS5 query text. Terms hold only folded words, so nothing that a caller types can become syntax. */
import type { Term } from '../../markdown/search/find-terms';
import { isTextScope, type Query } from '../../markdown/search/query';

export function phrase({ words, prefix }: Term): string {
  return `"${words.join(' ')}"${prefix ? '*' : ''}`;
}

export function allOf(expressions: readonly string[]): string {
  return `(${expressions.join(' AND ')})`;
}

export function anyOf(expressions: readonly string[]): string {
  return `(${expressions.join(' OR ')})`;
}

/** All the terms, in any order, within about a sentence. */
export function near(terms: readonly Term[]): string {
  return `NEAR(${terms.map(phrase).join(' ')}, ${terms.length + 20})`;
}

export function inContent(expression: string): string {
  return `{properties body} : ${expression}`;
}

/** An FTS5 expression that matches at least every note that the query matches, or `undefined` if there is none. */
export function requiredWords(query: Query): string | undefined {
  if (query.type === 'text') return query.term.words.length > 0 ? phrase(query.term) : undefined;
  if (query.type === 'scope') return isTextScope(query.scope) ? requiredWords(query.query) : undefined;
  if (!('parts' in query)) return undefined;
  const parts = query.parts.flatMap((part) => requiredWords(part) ?? []);
  if (query.type === 'or') return parts.length === query.parts.length ? anyOf(parts) : undefined;
  return parts.length > 0 ? allOf(parts) : undefined;
}
