import {
  EditorSelection,
  type EditorState,
  type SelectionRange,
  type StateCommand,
  type Transaction,
} from '@codemirror/state';
import { replacing, type RangeEdit } from '../text/edit';
import { editingOptions } from '../text/editing-options';
import { hangingPrefix, partsOf, textOf } from '../text/line-parts';
import { blockAt, isInLiteral, nodesAround } from '../text/syntax';
import { openRun, textAround } from './open-marks';
import { trimmed } from './spans';

/** Brackets and double quotes are paired and wrapped by CodeMirror. */
const WRAPS = /^[*_`=~$%']$/;
const PAIRS = /^[*_`]$/;
const OPENS_AFTER = /(?:^|[\s([{"“|])$/;
const OPENS_BEFORE = /^(?:$|[\s)\]}"”|.,;:!?*_~=])/;
const NOT_MARKDOWN = /^(?:InlineCode|InlineMath|DisplayMath|Wikilink|Embed|URL|HTMLTag|CodeBlock)$/;
const LONGEST_RUN = 3;

/** The third backtick of a line opens a code block, or steps over the fence that closes one. */
function typeFence(state: EditorState, position: number): RangeEdit | undefined {
  const parts = partsOf(state.doc.lineAt(position));
  const { line } = parts;
  const ticks = `${textOf(parts)}\``;
  if (position < line.to || !/^`{3,}$/.test(ticks)) return undefined;
  const block = blockAt(state, line, /^FencedCode$/);
  if (!block) return replacing(position, position, '`', `\n${hangingPrefix(parts)}${ticks}`);
  const last = state.doc.lineAt(block.to);
  const closer = last.number === line.number + 1 ? textOf(partsOf(last)) : '';
  if (block.from >= line.from)
    return `${closer}\`` === ticks
      ? {
          changes: [position, last.to].map((from) => ({ from, insert: '`' })),
          range: EditorSelection.cursor(position + 1),
        }
      : undefined;
  return closer === ticks ? replacing(position, last.to, '`') : undefined;
}

/** The size of the empty pair of this character around the cursor. */
function emptyPairSize(state: EditorState, position: number, character: string): number {
  const [before, after] = textAround(state, position);
  const fresh = PAIRS.test(character) ? openRun(before, character).fresh : 0;
  const isPair = after.startsWith(character.repeat(fresh));
  return isPair && !isInLiteral(state, state.doc.lineAt(position)) ? fresh : 0;
}

/** Whatever is typed in full gives the same text as without pairing: each closing mark is stepped over. */
function typeAtCursor(state: EditorState, position: number, typed: string): RangeEdit | undefined {
  const [before, after] = textAround(state, position);
  if (typed === ' ') {
    // `* ` starts a list, and `2 * 3` is no emphasis.
    const size = after[0] === '`' ? 0 : emptyPairSize(state, position, after.charAt(0));
    return size > 0 ? replacing(position, position + size, ' ') : undefined;
  }
  // CodeMirror steps only over the brackets that it paired itself, and not over those of a link command.
  if (typed === ']' && after[0] === ']' && /\[\[[^[\]]*\]?$/.test(before))
    return { range: EditorSelection.cursor(position + 1) };
  if (!PAIRS.test(typed)) return undefined;
  const fence = typed === '`' ? typeFence(state, position) : undefined;
  if (fence || before.endsWith('\\') || isInLiteral(state, state.doc.lineAt(position))) return fence;

  const size = typed === '`' ? 0 : emptyPairSize(state, position, typed);
  if (size >= LONGEST_RUN) return replacing(position, position + size, typed);
  if (size > 0) return replacing(position, position, typed, typed);
  const isOpen = openRun(before, typed).depth > 0;
  const isCode = nodesAround(state, position, 0).some(({ name }) => NOT_MARKDOWN.test(name));
  if (isOpen && after[0] === typed && (typed === '`' || (/\S$/.test(before) && !isCode)))
    return { range: EditorSelection.cursor(position + 1) };
  const opens = OPENS_AFTER.test(before) && OPENS_BEFORE.test(after) && !(isOpen && typed === '`');
  return opens && !isCode ? replacing(position, position, typed, typed) : undefined;
}

function typeOverSelection(state: EditorState, range: SelectionRange, typed: string): RangeEdit | undefined {
  const { from, to } = trimmed(state, range);
  if (!WRAPS.test(typed) || from >= to || isInLiteral(state, state.doc.lineAt(from))) return undefined;
  const start = Math.max(from, Math.min(partsOf(state.doc.lineAt(from)).textFrom, to));
  const changes = [start, to].map((at) => ({ from: at, insert: typed }));
  return { changes, range: EditorSelection.range(start + 1, to + 1) };
}

/** What typing a character does, where that is more than inserting it. */
export function typeMark(state: EditorState, typed: string): Transaction | undefined {
  if (!state.facet(editingOptions).pairsMarks || !(typed === ' ' || typed === ']' || WRAPS.test(typed)))
    return undefined;
  let isSpecial = false;
  const edit = state.changeByRange((range) => {
    const special = range.empty
      ? typeAtCursor(state, range.head, typed)
      : typeOverSelection(state, range, typed);
    isSpecial ||= special !== undefined;
    return special ?? replacing(range.from, range.to, typed);
  });
  return isSpecial ? state.update(edit, { userEvent: 'input.type', scrollIntoView: true }) : undefined;
}

export const deleteMarkPair: StateCommand = ({ state, dispatch }) => {
  const isInPair = ({ head, empty }: SelectionRange): boolean =>
    empty && emptyPairSize(state, head, state.sliceDoc(head, head + 1)) > 0;
  if (!state.selection.ranges.every(isInPair)) return false;
  const edit = state.changeByRange(({ head }) => replacing(head - 1, head + 1, ''));
  dispatch(state.update(edit, { userEvent: 'delete.backward' }));
  return true;
};

/** Enter inside `[[…]]` finishes the link, which a line break would destroy. */
export const closeWikilink: StateCommand = ({ state, dispatch }) => {
  const { head, empty } = state.selection.main;
  const [before, after] = textAround(state, head);
  if (!empty || !/\[\[[^[\]]+$/.test(before) || isInLiteral(state, state.doc.lineAt(head))) return false;
  if (nodesAround(state, head, 0).some(({ name }) => /^Inline(?:Code|Math)$/.test(name))) return false;
  const rest = /^[^[\]]*\]\]/.exec(after)?.[0];
  const changes = rest ? [] : { from: head, insert: ']]' };
  dispatch(state.update({ changes, selection: { anchor: head + (rest?.length ?? 2) }, userEvent: 'input' }));
  return true;
};
