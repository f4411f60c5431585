import { useQuery } from '@tanstack/react-query';
import fuzzysort from 'fuzzysort';
import { folderOf } from '@/lib/markdown/paths';
import type { PropertyNames, PropertyValues } from '@/lib/shapes/properties';
import { list, settingsQuery, tagsQuery, type Query } from '../api/queries';
import { request } from '../api/request';
import { vaultIndex } from '../api/vault-index';
import { linkTo } from '../files/link-text';
import { findFiles } from '../search/find-files';

const MOST_SUGGESTIONS = 30;
/** These lists are costly to make, so they follow the vault by age and not by its events. */
const FRESH_MS = 10_000;

export interface Suggestion {
  label: string;
  detail?: string;
  /** The field's whole text if it is taken. */
  text: string;
}

/** Where a field's suggestions come from, and those that it already holds. */
export type Source = { taken: readonly unknown[] } & (
  { of: 'names' | 'tags' } | { of: 'values'; name: string }
);

const namesQuery = list('/api/properties', (page: PropertyNames) => page.properties, 'properties');

function valuesQuery(name: string): Query<PropertyValues> {
  const url = `/api/properties/values?${new URLSearchParams({ name })}`;
  return { queryKey: ['property-values', name], queryFn: () => request<PropertyValues>('GET', url) };
}

export function useVaultProperties(enabled: boolean): PropertyNames['properties'] {
  return useQuery({ ...namesQuery, enabled, staleTime: FRESH_MS }).data ?? [];
}

/** The texts to choose from, commonest first. Nothing is fetched without a source. */
export function useChoices(source: Source | undefined): string[] {
  const name = source?.of === 'values' ? source.name : '';
  const declared = useQuery(settingsQuery).data?.property_types ?? {};
  const names = useVaultProperties(source?.of === 'names');
  const tags = useQuery({ ...tagsQuery, enabled: source?.of === 'tags' }).data ?? [];
  const enabled = name !== '' && name.length <= 200;
  const values = useQuery({ ...valuesQuery(name), enabled, staleTime: FRESH_MS }).data?.values ?? [];
  if (!source) return [];

  const ranked = <Item extends { count: number }>(items: Item[], textOf: (item: Item) => string): string[] =>
    items.toSorted((a, b) => b.count - a.count).map(textOf);
  const texts = {
    names: () => [
      ...ranked(names, (each) => each.name),
      'tags',
      'aliases',
      'cssclasses',
      ...Object.keys(declared),
    ],
    tags: () => ranked(tags, ({ tag }) => tag),
    values: () => ranked(values, ({ value }) => value),
  }[source.of]();
  return [...new Set(texts)].filter((text) => !source.taken.includes(text));
}

export function matchingChoices(choices: string[], typed: string): Suggestion[] {
  const found = typed
    ? fuzzysort.go(typed, choices, { limit: MOST_SUGGESTIONS, threshold: 0.3 }).map(({ target }) => target)
    : choices.slice(0, MOST_SUGGESTIONS);
  return found
    .filter((text) => text !== typed)
    .map((text) => ({ text, label: text.replace(/^\[\[([^[\]]+)\]\]$/, '$1') }));
}

/** Undefined unless the caret is in a `[[link` that is being typed. */
export function matchingLinks(typed: string, caret: number, path: string): Suggestion[] | undefined {
  const open = /\[\[([^[\]|#\n]*)$/.exec(typed.slice(0, caret));
  if (!open) return undefined;
  const rest = typed.slice(caret).replace(/^[^[\]]*\]\]/, '');
  return findFiles(vaultIndex(), open[1] ?? '', MOST_SUGGESTIONS).map(({ path: target, label, isAlias }) => ({
    label,
    detail: isAlias ? `→ ${target}` : folderOf(target),
    text: typed.slice(0, open.index) + linkTo(target, path, isAlias ? { label } : {}) + rest,
  }));
}
