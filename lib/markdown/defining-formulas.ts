import type { SyntaxNode, Tree } from '@lezer/common';
import { DEFINITION, definesMacros } from './macros';
import { parseTree } from './parse-tree';
import { markdownOffset } from './sections';

/** The TeX of a math node, without its marks or those of the quotes around it. */
export function texOf(written: string, node: SyntaxNode): string {
  let quotes = 0;
  for (let above = node.parent; above; above = above.parent) if (above.name === 'Blockquote') quotes++;
  const size = node.name === 'InlineMath' ? 1 : 2;
  return written
    .slice(size, -size)
    .replace(new RegExp(`\\n(?:[ \\t]*>){0,${quotes}}`, 'g'), '\n')
    .trim();
}

/** The formulas in a tree that define macros, each with the place where it ends. */
export function findDefinitions(text: string, tree: Tree): { tex: string; to: number }[] {
  const found: { tex: string; to: number }[] = [];
  for (const { index } of text.matchAll(new RegExp(DEFINITION, 'g'))) {
    if (index < (found.at(-1)?.to ?? 0)) continue;
    const node = tree.resolve(index, 1);
    if (/^(?:InlineMath|DisplayMath|MathBlock)$/.test(node.name))
      found.push({ tex: texOf(text.slice(node.from, node.to), node), to: node.to });
  }
  return found;
}

/** The TeX of a note's formulas that define macros. */
export function definingFormulas(text: string): string[] {
  if (!definesMacros(text)) return [];
  return findDefinitions(text, parseTree(text, markdownOffset(text)).tree).map(({ tex }) => tex);
}
