import type { EditorState, Line, StateCommand } from '@codemirror/state';
import { commit, type Target } from '../text/edit';
import { hangingPrefix, partsOf, textOf } from '../text/line-parts';
import { blockAt, isInLiteral, treeUpTo } from '../text/syntax';
import { wholeLines } from './line-formats';

/** A block's text, before and after the cursor. */
type Block = [before: string, after: string];

function isEmptyLine({ doc }: EditorState, number: number): boolean {
  return number < 1 || number > doc.lines || /^[\s>]*$/.test(doc.line(number).text);
}

/** Puts a block in place of some lines, or after them, with the blank lines that keep it a block of its own. */
function placeBlock(
  target: Target,
  [first, last]: [Line, Line],
  [before, after]: Block,
  prefix: string,
  replaces: boolean,
): true {
  const { state } = target;
  const blank = prefix.trimEnd();
  const startsBody = first.number > 1 && blockAt(state, state.doc.line(first.number - 1), /^Frontmatter$/);
  const above = startsBody || isEmptyLine(state, first.number - 1) ? '' : `${blank}\n`;
  const lead = (replaces ? above : `\n${blank}\n`) + prefix + before.replaceAll('\n', `\n${prefix}`);
  const tail =
    after.replaceAll('\n', `\n${prefix}`) + (isEmptyLine(state, last.number + 1) ? '' : `\n${blank}`);
  const from = replaces ? first.from : last.to;
  const changes = { from, to: last.to, insert: lead + tail };
  return commit(target, { changes, selection: { anchor: from + lead.length }, filter: false });
}

/** Inserts a block on the cursor's line if that is empty, and otherwise below it or below its table or code. */
function insertBlock(target: Target, block: Block): true {
  const { state } = target;
  const line = state.doc.lineAt(state.selection.main.to);
  const around = blockAt(state, line, /^(?:FencedCode|MathBlock|Frontmatter|Table|SetextHeading\d)$/);
  const parts = partsOf(around ? state.doc.lineAt(around.from) : line);
  const last = around ? state.doc.lineAt(around.to) : line;
  const replaces = !around && textOf(parts) === '';
  return placeBlock(
    target,
    [last, last],
    block,
    replaces ? parts.quote + parts.indent : hangingPrefix(parts),
    replaces,
  );
}

/** Makes a block of the selected lines, or an empty one if nothing is selected. */
function wrapping(make: (text: string) => Block): StateCommand {
  return (target) => {
    const lines = target.state.selection.main.empty ? [] : wholeLines(target.state);
    const [first, last] = [lines[0]?.line, lines.at(-1)?.line];
    if (!first || !last) return insertBlock(target, make(''));
    return placeBlock(target, [first, last], make(target.state.sliceDoc(first.from, last.to)), '', true);
  };
}

export const insertCodeBlock = wrapping((text) => {
  const longest = (text.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return [`${fence}\n${text}`, `\n${fence}`];
});

export const insertMathBlock = wrapping((text) => [`$$\n${text}`, '\n$$']);

export const insertCallout = wrapping((text) => [`> [!note]\n> ${text.replaceAll('\n', '\n> ')}`, '']);

export const insertTable: StateCommand = (target) =>
  insertBlock(target, ['| ', ' |  |\n| --- | --- |\n|  |  |']);

/** Dashes on a note's first line would open frontmatter. */
export const insertRule: StateCommand = (target) => {
  const { doc, selection } = target.state;
  const isAtTop = selection.main.to <= doc.line(1).to && textOf(partsOf(doc.line(1))) === '';
  return insertBlock(target, [`${isAtTop ? '***' : '---'}\n\n`, '']);
};

/** Adds the next free number at the cursor, and moves to its definition at the end of the note. */
export const insertFootnote: StateCommand = (target) => {
  const { state } = target;
  const { to } = state.selection.main;
  if (isInLiteral(state, state.doc.lineAt(to))) return true;
  const text = state.doc.toString();
  const taken = [...text.matchAll(/\[\^(\d{1,6})\]/g)].reduce(
    (most, [, number]) => Math.max(most, Number(number)),
    0,
  );
  const label = `[^${taken + 1}]`;
  const end = Math.max(to, text.trimEnd().length);
  const followsOne =
    end > to && treeUpTo(state, text.length).topNode.lastChild?.name === 'FootnoteDefinition';
  const definition = `${followsOne ? '\n' : '\n\n'}${label}: `;
  return commit(target, {
    changes: [
      { from: to, insert: label },
      { from: end, insert: definition },
    ],
    selection: { anchor: end + label.length + definition.length },
    filter: false,
  });
};
