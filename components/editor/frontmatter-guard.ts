import { syntaxTree } from '@codemirror/language';
import {
  EditorSelection,
  EditorState,
  StateField,
  Transaction,
  type ChangeSpec,
  type Extension,
  type TransactionSpec,
} from '@codemirror/state';
import { readProperties } from '@/lib/markdown/properties';

interface Guarded {
  /** The frontmatter with its fences and its last line end, or nothing. */
  text: string;
  isValid: boolean;
  /** Shown as source, so that it can be mended or a search match in it seen. */
  isOpen: boolean;
}

function read(state: EditorState, known?: Guarded): Omit<Guarded, 'isOpen'> {
  const first = syntaxTree(state).topNode.firstChild;
  const text = first?.name === 'Frontmatter' ? state.sliceDoc(0, first.to + 1) : '';
  return text === known?.text ? known : { text, isValid: readProperties(text).warnings.length === 0 };
}

const frontmatter = StateField.define<Guarded>({
  create(state) {
    const found = read(state);
    return { ...found, isOpen: !found.isValid };
  },
  update(before, transaction) {
    const { text, isValid } = read(transaction.state, before);
    const isInside = transaction.newSelection.main.from <= text.trimEnd().length;
    // Frontmatter that becomes valid while it is typed stays open until the cursor leaves.
    const isTyped = before.isOpen || (before.text === '' && transaction.isUserEvent('input.type'));
    const isOpen = !isValid || (isInside && (isTyped || transaction.isUserEvent('select.search')));
    return { text, isValid, isOpen };
  },
});

/** Where the body starts, if the frontmatter is drawn as properties and so out of the cursor's reach; else 0. */
export function guardedLength(state: EditorState): number {
  const guarded = state.field(frontmatter, false);
  return guarded && !guarded.isOpen ? guarded.text.length : 0;
}

/** Whether valid frontmatter is shown as source for now, because it is being typed or holds a search match. */
export function isRevealed(state: EditorState): boolean {
  const guarded = state.field(frontmatter, false);
  return guarded !== undefined && guarded.text !== '' && guarded.isValid && guarded.isOpen;
}

function clamp(selection: EditorSelection, least: number): EditorSelection {
  const ranges = selection.ranges.map(({ anchor, head }) =>
    EditorSelection.range(Math.max(anchor, least), Math.max(head, least)),
  );
  return EditorSelection.create(ranges, selection.mainIndex);
}

function keepOut(transaction: Transaction): TransactionSpec | readonly TransactionSpec[] {
  const { startState, changes, newSelection, effects, scrollIntoView } = transaction;
  const bodyFrom = guardedLength(startState);
  if (bodyFrom === 0 || transaction.isUserEvent('select.search') || transaction.isUserEvent('input.replace'))
    return transaction;

  const inBody: ChangeSpec[] = [];
  let crosses = false;
  changes.iterChanges((from, to, _, __, insert) => {
    crosses ||= from < bodyFrom;
    inBody.push({ from: Math.max(from, bodyFrom), to: Math.max(to, bodyFrom), insert });
  });
  const userEvent = transaction.annotation(Transaction.userEvent);
  const kept = crosses ? startState.changes(inBody) : changes;
  const selection = crosses ? clamp(startState.selection, bodyFrom).map(kept, 1) : newSelection;
  const allowed = crosses ? { changes: kept, selection, effects, userEvent, scrollIntoView } : transaction;

  // A file may end at its closing fence, and text must not join that line.
  if (!kept.empty && startState.sliceDoc(bodyFrom - 1, bodyFrom) !== '\n') {
    const lineEnd = { from: bodyFrom, insert: '\n' };
    return [allowed, { changes: lineEnd, sequential: true }];
  }
  const isInBody = selection.ranges.every(({ from }) => from >= bodyFrom);
  return isInBody ? allowed : [allowed, { selection: clamp(selection, bodyFrom), sequential: true }];
}

/** In live preview, no key reaches the frontmatter from the body. A change that means to sets `filter: false`. */
export const frontmatterGuard: Extension = [frontmatter, EditorState.transactionFilter.of(keepOut)];
