import type { EditorState, Extension, StateCommand } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { withLineFeeds, type Edit } from '../../document/edits';
import { cursorPlace } from '../tables/read-table';
import { commit } from '../text/edit';
import { hangingPrefix, partsOf, textOf } from '../text/line-parts';
import { blockAt, isInLiteral, LITERAL_BLOCK, nodesAround } from '../text/syntax';

const ADDRESS = /^(?:https?:\/\/|mailto:|xmpp:|www\.)\S+$/;
const HOLDS_NO_LINK = /Link|Image|URL|Embed|Code|Math|Frontmatter|HTML/i;
const ITEM = /^([ \t]*)(?:[-*+]|\d+[.)]) /;

/** An address links the selected text, if that is plain text within one line or cell. */
function asLink(state: EditorState, address: string): Edit | undefined {
  if (!ADDRESS.test(address)) return undefined;
  const { main } = state.selection;
  // A selected line brings its marks and its line end, which stay outside the link.
  const parts = partsOf(state.doc.lineAt(main.from));
  const from = Math.max(main.from, parts.textFrom + (/^#{1,6} /.exec(textOf(parts))?.[0].length ?? 0));
  const text = state.sliceDoc(from, Math.max(from, main.to)).trimEnd();
  const to = from + text.length;
  const [starts, ends] = [nodesAround(state, from, 1), nodesAround(state, to, -1)];
  const cutsMark = [...starts, ...ends].some(
    (node) =>
      /Emphasis|Strikethrough|Highlight/.test(node.name) &&
      (node.from < from ? node.to <= to : node.from > from && node.to > to),
  );
  const isPlain = !cutsMark && ![...starts, ...ends].some(({ name }) => HOLDS_NO_LINK.test(name));
  if (!isPlain || text === '' || /[\n[\]|]/.test(text)) return undefined;
  return { from, to, insert: `[${text}](${address.replace(/^www\./, 'https://www.')})` };
}

/** A list pasted into an empty item takes that item's place, and its depth. */
function asItems(state: EditorState, text: string): Edit | undefined {
  const { from, to } = state.selection.main;
  const parts = partsOf(state.doc.lineAt(from));
  const indent = ITEM.exec(text)?.[1];
  const isInEmptyItem = parts.marker && textOf(parts) === '' && from === parts.textFrom;
  if (indent === undefined || !isInEmptyItem || isInLiteral(state, parts.line)) return undefined;
  const lines = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line.trimStart()));
  return { from: parts.markerFrom, to, insert: lines.join(`\n${parts.quote}${parts.indent}`) };
}

/** Further lines stay in the quote, or in the code block of an item, unless they bring its marks along. */
function asInnerLines(state: EditorState, text: string): Edit | undefined {
  const { from, to } = state.selection.main;
  const line = state.doc.lineAt(from);
  const literal = blockAt(state, line, LITERAL_BLOCK);
  const prefix = literal ? hangingPrefix(partsOf(state.doc.lineAt(literal.from))) : partsOf(line).quote;
  const [first, ...rest] = text.split('\n');
  const mark = prefix.trimEnd() || prefix;
  if (from < line.from + prefix.length || rest.every((each) => each === '' || each.startsWith(mark)))
    return undefined;
  const lines = rest.map((each, index) =>
    each || index === rest.length - 1 ? prefix + each : prefix.trimEnd(),
  );
  return { from, to, insert: [first, ...lines].join('\n') };
}

/** Pastes text that must be fitted to its place. Any other text is left to CodeMirror. */
export function pasteFitted(pasted: string): StateCommand {
  return (target) => {
    const { state } = target;
    if (state.selection.ranges.length > 1) return false;
    const text = withLineFeeds(pasted);
    const edit =
      asLink(state, text.trim()) ??
      (cursorPlace(state) ? undefined : (asItems(state, text) ?? asInnerLines(state, text)));
    if (!edit) return false;
    const selection = { anchor: edit.from + edit.insert.length };
    return commit(target, { changes: edit, selection, userEvent: 'input.paste' });
  };
}

/** Comes before rich text, since a browser may copy an address as HTML too. */
export const addressPaste: Extension = EditorView.domEventHandlers({
  paste({ clipboardData }, view) {
    const text = clipboardData?.getData('text/plain') ?? '';
    return ADDRESS.test(text.trim()) && pasteFitted(text)(view);
  },
});

export const plainTextPaste: Extension = EditorView.domEventHandlers({
  paste: ({ clipboardData }, view) => pasteFitted(clipboardData?.getData('text/plain') ?? '')(view),
});
