import { syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { Tree } from '@lezer/common';
import { findDefinitions } from '@/lib/markdown/defining-formulas';
import { isNotePath } from '@/lib/markdown/paths';
import { parsedTextOf } from '../parsing/masking-parser';
import { vaultIndex } from '../../api/vault-index';
import { MAX_MACRO_SOURCES, type MacroSource } from '../../math/macro-scope';
import { editedPath } from '../note-facet';

const EMBED = /!\[\[([^[\]|#\n]{1,500})/g;

const known = new WeakMap<Tree, { source: MacroSource; to: number }[]>();

function sourcesIn(state: EditorState, tree: Tree): { source: MacroSource; to: number }[] {
  const text = parsedTextOf(tree)?.doc.toString() ?? '';
  const embeds = [...text.matchAll(EMBED)].flatMap(({ 1: target = '', index }) => {
    const note = vaultIndex().resolve(target.trim(), editedPath(state));
    const isEmbed = note && isNotePath(note) && tree.resolve(index, 1).parent?.name === 'Embed';
    return isEmbed ? { source: { note }, to: index + 1 } : [];
  });
  const formulas = findDefinitions(text, tree).map(({ tex, to }) => ({ source: { tex }, to }));
  return [...embeds, ...formulas].sort((a, b) => a.to - b.to);
}

/** Where the formulas in a part of the note get their macros. */
export function macrosBefore(state: EditorState, from: number, to: number): MacroSource[] {
  if (!state.sliceDoc(from, to).includes('$')) return [];
  const tree = syntaxTree(state);
  if (!known.has(tree)) known.set(tree, sourcesIn(state, tree));
  const earlier = known.get(tree)?.filter((each) => each.to <= from) ?? [];
  return earlier.slice(-MAX_MACRO_SOURCES).map(({ source }) => source);
}
