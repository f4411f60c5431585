import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState, Line } from '@codemirror/state';
import type { SyntaxNode, Tree } from '@lezer/common';

const PARSE_MS = 200;
/** Blocks whose text is not Markdown. */
export const LITERAL_BLOCK = /^(?:FencedCode|MathBlock|Frontmatter)$/;

/** The background parse may lag behind a jump to the end of a long note, and a key must not act on a guess. */
export function treeUpTo(state: EditorState, position: number): Tree {
  return ensureSyntaxTree(state, position, PARSE_MS) ?? syntaxTree(state);
}

/** The nodes around a position, innermost first. */
export function nodesAround(state: EditorState, position: number, side: -1 | 0 | 1): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  const tree = treeUpTo(state, state.doc.lineAt(position).to);
  for (let node = tree.resolve(position, side); node.parent; node = node.parent) nodes.push(node);
  return nodes;
}

/** The block with such a name that the line belongs to. */
export function blockAt(state: EditorState, line: Line, names: RegExp): SyntaxNode | undefined {
  const lastCharacter = line.from + line.text.trimEnd().length;
  const nodes = nodesAround(state, lastCharacter, lastCharacter > line.from ? -1 : 1);
  // The empty last line of a code block that is never closed has nothing after it.
  if (line.length === 0 && line.to === state.doc.length) nodes.push(...nodesAround(state, line.to, -1));
  return nodes.find(({ name, to }) => names.test(name) && to >= line.from);
}

/** Whether the line is in code, math or frontmatter that began on an earlier line. */
export function isInLiteral(state: EditorState, line: Line): boolean {
  return (blockAt(state, line, LITERAL_BLOCK)?.from ?? line.from) < line.from;
}
