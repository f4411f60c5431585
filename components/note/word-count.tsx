import { useMemo, type ReactNode } from 'react';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import type { NoteDocument } from '../document/note-document';
import { useSettledText } from '../document/use-settled-text';
import { useSelectedText } from '../editor/editor-handle';
import { useAfterPaint, useSettled } from '../ui/hooks';
import { countWords } from './count-words';

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Counts the selection, or else the note without its properties. It waits for a pause, so it never delays a key. */
export function WordCount({ document }: { document: NoteDocument }): ReactNode {
  const text = useSettledText(document, 400);
  const selected = useSettled(useSelectedText(), 200);
  const mayCount = useAfterPaint(true, false);
  const count = useMemo(
    () => mayCount && countWords(selected || text.slice(splitFrontmatter(text).bodyOffset)),
    [mayCount, selected, text],
  );
  return (
    <p
      role="status"
      aria-live="off"
      aria-label="Word count"
      className="h-6 shrink-0 px-3 text-right text-xs/6 text-muted"
    >
      {count &&
        `${selected && 'Selected: '}${counted(count.words, 'word')} · ${counted(count.characters, 'character')}`}
    </p>
  );
}
