import {
  EditorSelection,
  type ChangeSpec,
  type EditorState,
  type SelectionRange,
  type StateCommand,
  type StateEffect,
} from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import type { Range } from '@/lib/markdown/text';
import { commit, replacing, type RangeEdit } from '../text/edit';
import { isInLiteral, treeUpTo } from '../text/syntax';
import { notePair } from './empty-pair';
import { closersAt, holdsMark, openRun, steppingOver, textAround } from './open-marks';
import { spansOf, textRanges, trimmed, widened } from './spans';

/** Each mark, and the syntax nodes that it makes. */
const NODES = {
  '**': /^StrongEmphasis$/,
  '*': /^Emphasis$/,
  '~~': /^Strikethrough$/,
  '==': /^Highlight$/,
  '`': /^InlineCode$/,
  $: /^InlineMath$/,
  '%%': /^NoteComment(?:Block)?$/,
};
type Mark = keyof typeof NODES;

const STYLES = /^(?:StrongEmphasis|Emphasis|Strikethrough|Highlight|InlineCode)$/;
const ONLY_MARKS = /^[\s*_~=]*$/;

interface Pair extends Range {
  open: SyntaxNode;
  close: SyntaxNode;
}

function pairsTouching(state: EditorState, { from, to }: Range, names: RegExp): Pair[] {
  const pairs: Pair[] = [];
  treeUpTo(state, to).iterate({
    from,
    to,
    enter({ name, node }) {
      const [open, close] = names.test(name) ? [node.firstChild, node.lastChild] : [];
      if (open && close && open.from < close.from) pairs.push({ from: node.from, to: node.to, open, close });
    },
  });
  return pairs;
}

const removal = ({ from, to }: Range): ChangeSpec => ({ from, to });

/** Takes the mark off part of a pair. The rest of the pair keeps it. */
function unwrap(state: EditorState, span: Range, { open, close }: Pair): ChangeSpec {
  const mark = state.sliceDoc(open.from, open.to);
  const before = { from: open.to, to: Math.max(open.to, span.from) };
  const after = { from: Math.min(close.from, span.to), to: close.from };
  const isEmpty = ({ from, to }: Range): boolean => ONLY_MARKS.test(state.sliceDoc(from, to));
  return [
    isEmpty(before) ? removal(open) : { from: trimmed(state, before).to, insert: mark },
    isEmpty(after) ? removal(close) : { from: trimmed(state, after).from, insert: mark },
  ];
}

/** Puts the mark around a span, joining the pairs of the same mark that it touches. */
function wrap(state: EditorState, span: Range, mark: Mark): ChangeSpec {
  const pairs = pairsTouching(state, span, NODES[mark]);
  const from = Math.min(span.from, ...pairs.map((pair) => pair.from));
  const to = Math.max(span.to, ...pairs.map((pair) => pair.to));
  const holdsBacktick = mark === '`' && pairs.length === 0 && state.sliceDoc(from, to).includes('`');
  return [
    { from, insert: holdsBacktick ? '`` ' : mark },
    pairs.map(({ open, close }) => [removal(open), removal(close)]),
    { from: to, insert: holdsBacktick ? ' ``' : mark },
  ];
}

function pairOver(state: EditorState, span: Range, mark: Mark): Pair | undefined {
  const isMarks = (from: number, to: number): boolean =>
    from >= to || ONLY_MARKS.test(state.sliceDoc(from, to));
  return pairsTouching(state, span, NODES[mark]).findLast(
    ({ from, to }) => from < span.to && to > span.from && isMarks(span.from, from) && isMarks(to, span.to),
  );
}

function keepingSelection(state: EditorState, range: SelectionRange, edits: ChangeSpec): RangeEdit {
  const changes = state.changes(edits);
  const from = changes.mapPos(range.from, 1);
  const to = Math.max(from, changes.mapPos(range.to, -1));
  return {
    changes,
    range: range.anchor > range.head ? EditorSelection.range(to, from) : EditorSelection.range(from, to),
  };
}

function toggleSelection(state: EditorState, range: SelectionRange, mark: Mark): RangeEdit {
  let spans = spansOf(state, range, NODES[mark]);
  // One comment can hide many lines.
  if (mark === '%%' && spans[0] && !state.sliceDoc(range.from, range.to).includes('|'))
    spans = [{ from: spans[0].from, to: spans.at(-1)?.to ?? range.to }];
  const pairs = spans.map((span) => pairOver(state, span, mark));
  const edits = pairs.every(Boolean)
    ? spans.map((span, index) => (pairs[index] ? unwrap(state, span, pairs[index]) : []))
    : spans.map((span, index) => (pairs[index] ? [] : wrap(state, span, mark)));
  return keepingSelection(state, range, edits);
}

/** At the end of a mark's text: leaves the mark, or removes it if it has no text. */
function leaveMark(state: EditorState, position: number, mark: Mark): RangeEdit | undefined {
  const [before, after] = textAround(state, position);
  const { depth, fresh } = openRun(before, mark.charAt(0));
  const closers = closersAt(after);
  if (!holdsMark(depth, mark) || !closers.includes(mark)) return undefined;
  if (holdsMark(fresh, mark) && closers.startsWith(mark))
    return replacing(position - mark.length, position + mark.length, '');
  const { from, to, insert } = steppingOver(
    state,
    position,
    closers.slice(0, closers.indexOf(mark) + mark.length),
  );
  return from === position ? { range: EditorSelection.cursor(to) } : replacing(from, to, insert);
}

function toggleAtCursor(
  state: EditorState,
  cursor: SelectionRange,
  mark: Mark,
): RangeEdit & { effects?: StateEffect<unknown> } {
  const { head } = cursor;
  const line = state.doc.lineAt(head);
  if (isInLiteral(state, line)) return { range: cursor };
  const left = leaveMark(state, head, mark);
  if (left) return left;

  const pair = pairsTouching(state, cursor, NODES[mark]).at(-1);
  if (pair?.to === head) return { range: EditorSelection.cursor(pair.close.from) };
  if (pair?.from === head) return { range: EditorSelection.cursor(pair.open.to) };
  if (pair?.close.from === head) return { range: EditorSelection.cursor(pair.to) };
  if (pair) return keepingSelection(state, cursor, unwrap(state, pair, pair));

  const isInFreshPair =
    closersAt(textAround(state, head)[1]) !== '' && closersAt(state.sliceDoc(head - 1, head)) !== '';
  if (!isInFreshPair && !textRanges(state, line).some(({ from, to }) => from <= head && head <= to))
    return { range: cursor };
  const word = widened(state, state.wordAt(head) ?? cursor, NODES[mark]);
  if (word.from < word.to) {
    const range = EditorSelection.cursor(head + mark.length);
    return { changes: [word.from, word.to].map((from) => ({ from, insert: mark })), range };
  }
  return {
    ...replacing(head, head, mark, mark),
    effects: notePair.of({ from: head, to: head + 2 * mark.length }),
  };
}

/** Wraps or unwraps each selection, or the word at the cursor. With no word, it enters the mark, and then leaves it. */
export function toggleMark(mark: Mark): StateCommand {
  return (target) => {
    const { state } = target;
    const toggle = (range: SelectionRange): RangeEdit =>
      (range.empty ? toggleAtCursor : toggleSelection)(state, range, mark);
    return commit(target, state.changeByRange(toggle));
  };
}

export const clearFormatting: StateCommand = (target) => {
  const { state } = target;
  const pairs = state.selection.ranges.flatMap((range) =>
    pairsTouching(state, range, STYLES).filter(
      ({ from, to }) => range.empty || (from < range.to && to > range.from),
    ),
  );
  return commit(target, { changes: pairs.map(({ open, close }) => [removal(open), removal(close)]) });
};
