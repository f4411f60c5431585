import { codeFolding, foldedRanges, foldEffect, syntaxTree, unfoldEffect } from '@codemirror/language';
import {
  EditorState,
  Prec,
  type Extension,
  type Range as Placed,
  type StateCommand,
  type StateEffect,
} from '@codemirror/state';
import { Decoration, EditorView, keymap, WidgetType, type DecorationSet } from '@codemirror/view';
import type { SyntaxNode } from '@lezer/common';
import type { Range } from '@/lib/markdown/text';
import type { Target } from './text/edit';
import { treeUpTo } from './text/syntax';

function levelOf(node: SyntaxNode): number {
  return /^(?:ATX|Setext)Heading/.test(node.name) && node.parent?.type.isTop
    ? Number(node.name.at(-1))
    : Infinity;
}

function canFold({ doc }: EditorState, node: SyntaxNode): boolean {
  if (node.name === 'ListItem') return node.to > doc.lineAt(node.from).to + 1;
  return levelOf(node) < Infinity && node.nextSibling !== null && levelOf(node.nextSibling) > levelOf(node);
}

/** What folding a heading or an item hides. */
function foldOf({ doc }: EditorState, node: SyntaxNode): Range {
  if (node.name === 'ListItem') return { from: doc.lineAt(node.from).to, to: node.to };
  let last = node;
  while (last.nextSibling && levelOf(last.nextSibling) > levelOf(node)) last = last.nextSibling;
  return { from: doc.lineAt(node.to).to, to: last.to };
}

function foldableIn(state: EditorState, tree: ReturnType<typeof syntaxTree>, range: Range): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  tree.iterate({
    ...range,
    enter({ node, type }) {
      if (canFold(state, node)) nodes.push(node);
      return type.isTop || /List|Blockquote/.test(type.name);
    },
  });
  return nodes;
}

function foldsUpTo(state: EditorState, to: number): (Range & { start: number })[] {
  const nodes = foldableIn(state, treeUpTo(state, state.doc.length), { from: 0, to });
  return nodes.map((node) => ({ ...foldOf(state, node), start: state.doc.lineAt(node.from).from }));
}

function foldedAt(state: EditorState, position: number): Range | undefined {
  let found: Range | undefined;
  foldedRanges(state).between(
    position,
    position,
    (from, to) => void (from === position && (found = { from, to })),
  );
  return found;
}

/** A cursor inside a fold would open it again, so it moves to the fold's first line. */
function fold({ state, dispatch }: Target, ranges: Range[]): true {
  const { head } = state.selection.main;
  const around = ranges.find(({ from, to }) => from < head && head <= to);
  const effects = ranges.map(({ from, to }) => foldEffect.of({ from, to }));
  dispatch(state.update({ effects, selection: around && { anchor: around.from } }));
  return true;
}

function unfoldLine({ state, dispatch }: Target, position: number): boolean {
  const line = state.doc.lineAt(position);
  const start = foldsUpTo(state, line.to).findLast((each) => each.start === line.from)?.from;
  const folded = foldedAt(state, line.to) ?? foldedAt(state, start ?? line.to);
  if (folded) dispatch(state.update({ effects: unfoldEffect.of(folded) }));
  return folded !== undefined;
}

/** Folds the innermost open heading or item around a position. */
function foldAround(target: Target, position: number): true {
  const { state } = target;
  const around = foldsUpTo(state, state.doc.lineAt(position).to).filter(
    ({ from, to }) => position <= to && !foldedAt(state, from),
  );
  return fold(target, around.slice(-1));
}

export const foldMore: StateCommand = (target) => foldAround(target, target.state.selection.main.head);
export const foldLess: StateCommand = (target) => unfoldLine(target, target.state.selection.main.head);
export const toggleFold: StateCommand = (target) => foldLess(target) || foldMore(target);
export const foldEverything: StateCommand = (target) =>
  fold(target, foldsUpTo(target.state, target.state.doc.length));

class FoldArrow extends WidgetType {
  constructor(private readonly isFolded: boolean) {
    super();
  }

  override eq(other: FoldArrow): boolean {
    return other.isFolded === this.isFolded;
  }

  toDOM(view: EditorView): HTMLElement {
    const arrow = Object.assign(document.createElement('span'), { className: 'md-fold', role: 'button' });
    arrow.ariaLabel = this.isFolded ? 'Unfold' : 'Fold';
    arrow.ariaExpanded = String(!this.isFolded);
    arrow.onmousedown = (event) => event.preventDefault();
    arrow.onclick = () => unfoldLine(view, view.posAtDOM(arrow)) || foldAround(view, view.posAtDOM(arrow));
    return arrow;
  }
}

function arrows({ state, visibleRanges }: EditorView): DecorationSet {
  const placed = new Map<number, Placed<Decoration>>();
  for (const range of visibleRanges) {
    for (const node of foldableIn(state, syntaxTree(state), range)) {
      if (node.from < range.from) continue;
      const isFolded =
        foldedAt(state, state.doc.lineAt(node.name === 'ListItem' ? node.from : node.to).to) !== undefined;
      placed.set(
        node.from,
        Decoration.widget({ widget: new FoldArrow(isFolded), side: -1 }).range(node.from),
      );
    }
  }
  return Decoration.set([...placed.values()], true);
}

/** End stops before a fold. After it, the cursor would be at the end of the last hidden line. */
function toFoldStart(view: EditorView): boolean {
  const { doc, selection } = view.state;
  const { to } = doc.lineAt(selection.main.head);
  if (selection.ranges.length > 1 || !foldedAt(view.state, to)) return false;
  if (view.moveToLineBoundary(selection.main, true).head < to) return false;
  view.dispatch({ selection: { anchor: to }, scrollIntoView: true, userEvent: 'select' });
  return true;
}

/** Text typed after a fold joins its last line, so the fold opens to show that. */
const unfoldWhenTyped = EditorState.transactionExtender.of((transaction) => {
  if (!transaction.isUserEvent('input')) return null;
  const { changes, startState } = transaction;
  const effects: StateEffect<Range>[] = [];
  changes.iterChanges((position, _, __, ___, text) => {
    if (text.line(1).length === 0) return;
    foldedRanges(startState).between(position, position, (from, to) => {
      if (to === position)
        effects.push(unfoldEffect.of({ from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) }));
    });
  });
  return { effects };
});

export const folding: Extension = [
  codeFolding({ placeholderText: '…' }),
  EditorView.decorations.of(arrows),
  Prec.high(keymap.of([{ key: 'End', run: toFoldStart }])),
  unfoldWhenTyped,
];
