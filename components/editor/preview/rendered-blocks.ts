import { syntaxTree } from '@codemirror/language';
import { Prec, StateField, type EditorState, type Extension, type Range } from '@codemirror/state';
import { Decoration, EditorView, keymap, type DecorationSet } from '@codemirror/view';
import type { SyntaxNodeRef } from '@lezer/common';
import { texOf } from '@/lib/markdown/defining-formulas';
import { parsedTextOf } from '../parsing/masking-parser';
import { guardedLength } from '../frontmatter-guard';
import { isFocused, isTouched } from './cursor';
import { macrosBefore } from './macro-sources';
import { RenderedWidget, type RenderedKind } from './widgets';

function renderedKind({ name, node, from }: SyntaxNodeRef, state: EditorState): RenderedKind | undefined {
  switch (name) {
    case 'MathBlock':
    case 'HorizontalRule':
    case 'HTMLBlock':
      return 'block';
    case 'Blockquote':
      return node.getChild('Paragraph')?.getChild('CalloutMarker') ? 'block' : undefined;
    case 'FencedCode':
      return /^\s*[`~]+\s*(?:mermaid|query)\s*$/i.test(state.doc.lineAt(from).text) ? 'block' : undefined;
    default:
      return undefined;
  }
}

/** Formulas of several lines within a paragraph, list or quote. A drawn block around one hides it. */
function nestedFormulas(state: EditorState): Range<Decoration>[] {
  const tree = syntaxTree(state);
  return (parsedTextOf(tree)?.spans ?? []).flatMap((span) => {
    const node = span.kind === 'formula' ? tree.resolve(span.from, 1) : undefined;
    const isNested = node?.name === 'DisplayMath' || (node?.name === 'MathBlock' && !node.parent?.type.isTop);
    if (!node || !isNested || isTouched(state, node.from, node.to)) return [];
    const { from, to } = node;
    const source = `$$\n${texOf(state.sliceDoc(from, to), node)}\n$$`;
    const widget = new RenderedWidget('inline', source, macrosBefore(state, from, to));
    return Decoration.replace({ widget }).range(from, to);
  });
}

/** The property fields above the editor show it. */
function hiddenFrontmatter({ doc }: EditorState, end: number): Range<Decoration> {
  const { to } = doc.lineAt(end);
  // A note that ends with its frontmatter still needs a line to type on.
  return Decoration.replace({ block: true, inclusiveEnd: to < doc.length }).range(0, to);
}

function decorate(state: EditorState): DecorationSet {
  const blocks: Range<Decoration>[] = [];
  const cursor = syntaxTree(state).cursor();
  for (let more = cursor.firstChild(); more; more = cursor.nextSibling()) {
    if (cursor.name === 'Frontmatter' && guardedLength(state) > 0)
      blocks.push(hiddenFrontmatter(state, cursor.to));
    const kind = renderedKind(cursor, state);
    if (!kind) continue;
    const [{ from }, { to }] = [state.doc.lineAt(cursor.from), state.doc.lineAt(cursor.to)];
    if (isTouched(state, from, to)) continue;
    const widget = new RenderedWidget(kind, state.sliceDoc(from, to), macrosBefore(state, from, to));
    blocks.push(Decoration.replace({ widget, block: true }).range(from, to));
  }
  return Decoration.set([...blocks, ...nestedFormulas(state)], true);
}

/** Decorations that span lines must come from the state, not from a view plugin. */
const blocks = StateField.define<DecorationSet>({
  create: decorate,
  update(current, { state, startState, docChanged, selection }) {
    const refocused = state.field(isFocused) !== startState.field(isFocused, false);
    const reparsed = syntaxTree(state) !== syntaxTree(startState);
    return docChanged || selection || refocused || reparsed ? decorate(state) : current;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The arrow keys would skip a rendered block. This moves the cursor into it, which reveals its source. */
function enterBlock(view: EditorView, forward: boolean): boolean {
  const { main } = view.state.selection;
  const line = view.state.doc.lineAt(main.head);
  const next = forward ? line.to + 1 : line.from - 1;
  if (!main.empty || next < guardedLength(view.state) || next > view.state.doc.length) return false;
  const moved = view.moveVertically(main, forward).head;
  if (moved !== main.head && moved >= line.from && moved <= line.to) return false;
  let isBlock = false;
  view.state.field(blocks).between(next, next, () => void (isBlock = true));
  if (isBlock) view.dispatch({ selection: { anchor: next }, scrollIntoView: true });
  return isBlock;
}

/** Hides the frontmatter, and draws callouts, math and diagrams while the cursor is elsewhere. */
export const renderedBlocks: Extension = [
  blocks,
  Prec.high(
    keymap.of([
      { key: 'ArrowDown', run: (view) => enterBlock(view, true) },
      { key: 'ArrowUp', run: (view) => enterBlock(view, false) },
    ]),
  ),
];
