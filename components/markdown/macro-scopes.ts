import { definesMacros } from '@/lib/markdown/macros';
import { MAX_MACRO_SOURCES, type MacroSource } from '../math/macro-scope';
import type { Island, IslandContent } from './islands';

function sourceOf(content: IslandContent): MacroSource | undefined {
  if (content.kind === 'embed') return { note: content.path };
  return content.kind === 'math' && definesMacros(content.tex) ? { tex: content.tex } : undefined;
}

/** For each island, the sources of macros that come before it. */
export function macroScopes(
  islands: readonly Island[],
  inherited: readonly MacroSource[],
): (readonly MacroSource[])[] {
  let scope = inherited;
  return islands.map(({ content }) => {
    const [before, source] = [scope, sourceOf(content)];
    if (source) scope = [...scope, source].slice(-MAX_MACRO_SOURCES);
    return before;
  });
}
