/**
 * Marks around the cursor are read from the line's text. While someone types, a pair is often empty or ends in
 * a space, and the syntax tree then has no node for it.
 */
import type { EditorState } from '@codemirror/state';
import type { Edit } from '../../document/edits';
import { partsOf } from '../text/line-parts';
import { emptyPairIn } from './empty-pair';

export interface OpenRun {
  /** How many of the character are open. */
  depth: number;
  /** How many of them stand right before the cursor, with no text yet. */
  fresh: number;
}

const LOOK_BACK = 5000;
const ESCAPE_OR_CODE = /\\.|(?<!`)(`+)[^`].*?(?<!`)\1(?!`)/g;
const MARK_CHARACTERS = /^[*_~=`%$]+/;

export function textAround(state: EditorState, position: number): [before: string, after: string] {
  const { line, textFrom } = partsOf(state.doc.lineAt(position));
  return [state.sliceDoc(Math.min(textFrom, position), position), state.sliceDoc(position, line.to)];
}

export function openRun(before: string, character: string): OpenRun {
  const text = before.slice(-LOOK_BACK).replace(ESCAPE_OR_CODE, 'x');
  let [depth, fresh] = [0, 0];
  for (const { 0: run, index } of text.matchAll(new RegExp(`[${character}]+`, 'g'))) {
    const [previous = ' ', next] = [text[index - 1], text[index + run.length]];
    const isInWord = character === '_' && /[\p{L}\p{N}]/u.test(previous);
    if (depth > 0 && (character === '`' || /[^\s([{“]/.test(previous)))
      depth = Math.max(0, depth - run.length);
    else if (!isInWord && (character === '`' || /\S/.test(next ?? 'x'))) {
      depth += run.length;
      fresh = next === undefined ? run.length : 0;
    }
  }
  return { depth, fresh };
}

/** Whether a run of this many characters holds the mark. Two stars are bold without italic. */
export function holdsMark(count: number, mark: string): boolean {
  return mark === '*' ? count % 2 === 1 : count >= mark.length;
}

/** Steps over closing marks. Spaces before them go behind them, as a mark cannot close after a space. */
export function steppingOver(state: EditorState, position: number, closers: string): Edit {
  const spaces = /[ \t]*$/.exec(textAround(state, position)[0].slice(-200))?.[0] ?? '';
  return { from: position - spaces.length, to: position + closers.length, insert: closers + spaces };
}

export function closersAt(after: string): string {
  return MARK_CHARACTERS.exec(after)?.[0] ?? '';
}

/** What Enter does to the marks at the cursor, so that no pair is split over two lines. */
export function marksLeftBehind(state: EditorState, position: number): Edit {
  const pair = emptyPairIn(state);
  if (pair && pair.from < position && position < pair.to) return { ...pair, insert: '' };
  const [before, after] = textAround(state, position);
  const closers = closersAt(after);
  const { depth, fresh } = openRun(before, closers[0] ?? '*');
  // A typed `***` is a rule, and wants no closing stars.
  if (fresh > 0 && closers.startsWith(before.slice(-fresh)))
    return { from: position, to: position + fresh, insert: '' };
  return depth > 0 && closers
    ? steppingOver(state, position, closers)
    : { from: position, to: position, insert: '' };
}
