import { historyField } from '@codemirror/commands';
import { foldState } from '@codemirror/language';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { parseNote } from '@/lib/markdown/parse-note';
import { editsBetween } from '../document/edits';
import type { NoteDocument } from '../document/note-document';
import { findHeading } from '../markdown/scroll-to';
import { positions } from '../note/position';
import { applyTemplate } from '../templates/apply-template';
import { usePreferences } from '../workspace/preferences';
import type { Arrival, Jump } from '../workspace/tabs';
import { withBodyLine } from './document-sync';
import { takeHeldKeys } from './held-keys';
import { typeOnOwnLine, typeText } from './own-line';

const KEPT_FIELDS = { history: historyField, folds: foldState };
/** Each note's cursor, folds and undo history, saved when its editor closes and restored when it reopens. */
const parked = new WeakMap<NoteDocument, { doc: string }>();

export function createView(document: NoteDocument, parent: HTMLElement, extensions: Extension): EditorView {
  const text = withBodyLine(document.state.text);
  const kept = parked.get(document);
  let state =
    kept?.doc === text
      ? EditorState.fromJSON(kept, { extensions }, KEPT_FIELDS)
      : EditorState.create({
          doc: text,
          extensions,
          selection: { anchor: splitFrontmatter(text).bodyOffset },
        });

  const { line = 0, readingTop } = positions.get(document) ?? {};
  const top = state.doc.line(Math.min(Math.floor(line) + 1, state.doc.lines)).from;
  if (line > 0 && readingTop !== undefined) state = state.update({ selection: { anchor: top } }).state;
  const scrollTo = line > 0 ? EditorView.scrollIntoView(top, { y: 'start', yMargin: -48 }) : undefined;
  return new EditorView({ state, parent, scrollTo });
}

export function parkView(document: NoteDocument, view: EditorView): void {
  parked.set(document, view.state.toJSON(KEPT_FIELDS) as { doc: string });
  view.destroy();
}

/** The file's line at the top of the scroller, from 0, with a fraction for how much of it has passed. */
export function topLine(view: EditorView, scroller: HTMLElement): number {
  const height = scroller.getBoundingClientRect().top - view.documentTop;
  if (height <= 0) return 0;
  const block = view.lineBlockAtHeight(height);
  const [first, last] = [view.state.doc.lineAt(block.from).number, view.state.doc.lineAt(block.to).number];
  return first - 1 + (last - first + 1) * Math.min(1, (height - block.top) / (block.height || 1));
}

function offsetOf(text: string, { anchor, occurrence, find = '' }: Jump): number {
  if (!anchor || anchor.startsWith('^'))
    return text.toLowerCase().indexOf((anchor ? ` ${anchor}` : find).toLowerCase());
  const { headings } = parseNote('', text);
  return (
    headings[
      findHeading(
        headings.map((heading) => heading.text),
        anchor,
        occurrence,
      )
    ]?.to ?? -1
  );
}

export function jumpTo(view: EditorView, jump: Jump): void {
  const anchor = offsetOf(view.state.doc.toString(), jump);
  if (anchor < 0) return;
  const head = Math.min(anchor + (jump.find?.length ?? 0), view.state.doc.length);
  view.dispatch({
    selection: { anchor: Math.min(anchor, head), head },
    effects: EditorView.scrollIntoView(head, { y: jump.find ? 'center' : 'start' }),
    userEvent: jump.find ? 'select.search' : 'select',
  });
}

/** Takes the focus, and any keys that were typed while the note opened. */
export function arrive(view: EditorView, { atEnd }: Arrival): void {
  const { doc, selection } = view.state;
  const isAtTop = selection.main.empty && selection.main.head === splitFrontmatter(doc.toString()).bodyOffset;
  // To Vim the first keys are commands, not text.
  const { vimKeys } = usePreferences.getState();
  if (vimKeys && atEnd) view.dispatch({ selection: { anchor: doc.length }, scrollIntoView: true });
  if (!vimKeys && (atEnd || isAtTop)) typeOnOwnLine(view, atEnd ? doc.length : selection.main.head);
  const held = takeHeldKeys();
  if (window.document.activeElement?.matches('input, [data-properties] *')) return;
  view.focus();
  if (held && !vimKeys) typeText(view, held);
}

export function insertTemplate(view: EditorView, template: string): void {
  const before = view.state.doc.toString();
  const { text, cursor } = applyTemplate(before, view.state.selection.main, template);
  view.dispatch({
    changes: editsBetween(before, text),
    selection: { anchor: cursor },
    scrollIntoView: true,
    filter: false,
  });
  view.focus();
}
