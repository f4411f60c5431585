import { useQueries, useQuery } from '@tanstack/react-query';
import { use } from 'react';
import { definingFormulas } from '@/lib/markdown/defining-formulas';
import { fileTextQuery, noteQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import { MacroScope } from './macro-scope';

/** Where the Extended MathJax plugin keeps the macros of a whole vault. */
const PREAMBLE = 'preamble.sty';
const MAX_EMBEDS = 10;

const parsed = new WeakMap<object, string[]>();

function definitionsIn(note: { content: string } | undefined): string[] {
  if (!note) return [];
  if (!parsed.has(note)) parsed.set(note, definingFormulas(note.content));
  return parsed.get(note) ?? [];
}

/** The TeX that defines the macros in scope, in order. */
export function useDefinitions(): string[] {
  const sources = use(MacroScope);
  const path = useVaultIndex()?.find(PREAMBLE);
  const preamble = useQuery({ ...fileTextQuery(path ?? PREAMBLE), enabled: path !== undefined }).data;
  const paths = [...new Set(sources.flatMap((source) => ('note' in source ? source.note : [])))].slice(
    0,
    MAX_EMBEDS,
  );
  const notes = useQueries({ queries: paths.map(noteQuery) });
  return [
    ...(path && preamble ? [preamble] : []),
    ...sources.flatMap((source) =>
      'tex' in source ? source.tex : definitionsIn(notes[paths.indexOf(source.note)]?.data),
    ),
  ];
}
