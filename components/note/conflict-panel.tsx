import { GitMerge } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { useOtherSide } from '../agents/other-side';
import { spanningEdit } from '../document/edits';
import { merge } from '../document/merge';
import type { NoteDocument } from '../document/note-document';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';
import { Highlighted } from '../ui/highlighted';
import { useSettled } from '../ui/hooks';
import { saveAsCopy } from './save-as-copy';

function Side({ title, text, other }: { title: string; text: string; other: string }): ReactNode {
  return (
    <figure className="min-w-0 rounded-lg border border-line bg-page px-3 py-2">
      <figcaption className="mb-1 text-xs font-medium text-muted">{title}</figcaption>
      <p className="whitespace-pre-wrap wrap-anywhere">
        {text.trim() ? <Highlighted text={text} spans={[spanningEdit(text, other)]} /> : <em>Removed</em>}
      </p>
    </figure>
  );
}

export function ConflictPanel({ document }: { document: NoteDocument }): ReactNode {
  const state = useStore(document.store);
  const { base, conflict, text } = state;
  const other = useOtherSide(state);
  const mine = useSettled(text, 300);
  const overlaps = useMemo(
    () => (base && conflict ? merge(base.text, mine, conflict.text).overlaps : []),
    [base, conflict, mine],
  );

  return (
    <section aria-label="Conflicting changes" className="shrink-0 border-b border-line bg-caution">
      <Banner
        icon={GitMerge}
        text={`The same text was changed by ${other ?? 'someone else'}. Choose which side to keep. Changes elsewhere in the note are kept either way.`}
      >
        <Button onClick={() => document.settle('mine')}>Keep mine</Button>
        <Button onClick={() => document.settle('theirs')}>Take theirs</Button>
        <Button onClick={() => void saveAsCopy(document)}>Save mine as a copy</Button>
      </Banner>
      <div tabIndex={0} className="flex max-h-[30dvh] flex-col gap-2 overflow-auto px-4 pt-1 pb-3">
        {overlaps.map((overlap, index) => (
          <div key={index} className="grid gap-2 sm:grid-cols-2">
            <Side title="Mine" text={overlap.mine} other={overlap.theirs} />
            <Side title={other ? `Theirs (${other})` : 'Theirs'} text={overlap.theirs} other={overlap.mine} />
          </div>
        ))}
      </div>
    </section>
  );
}
