import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Bot, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { announce, postUndo, refetchRecords, UndoChange, UndoPanel } from '../activity/undo-panel';
import { DiffView } from '../diff/diff-view';
import type { NoteDocument } from '../document/note-document';
import { useSettledText } from '../document/use-settled-text';
import { Button, IconButton } from '../ui/button';
import { formatTime } from '../ui/format';
import { attempt, toastWarnings } from '../ui/toasts';
import { findMarks } from './find-marks';
import { useShownMarks } from './marks';
import { agentChanges, listed, type AgentChange } from './revisions';

const TYPING_PAUSE_MS = 300;
const NONE: AgentChange[] = [];

/** Names the agents that changed the open note, marks their lines, and offers to show or undo their changes. */
export function AgentChanges({ document }: { document: NoteDocument }): ReactNode {
  const path = useStore(document.store, (state) => state.path);
  const incoming = useStore(document.store, (state) => state.incoming);
  const settled = useSettledText(document, TYPING_PAUSE_MS);
  const { data: changes = NONE } = useQuery({
    queryKey: ['agent-changes', document.id, incoming.at(-1)?.after.version],
    queryFn: () => agentChanges(path, incoming),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const [isOpen, setOpen] = useState(false);
  const [isUndoing, setUndoing] = useState(false);
  // The undo that needs a decision.
  const [asked, setAsked] = useState<string>();

  useEffect(() => {
    useShownMarks.setState({ marks: changes.length > 0 ? findMarks(document, changes) : undefined });
  }, [document, changes, settled, incoming]);
  useEffect(() => () => useShownMarks.setState({ marks: undefined }), []);

  /** Stops to ask at a change that conflicts with later edits, or that reaches beyond this note. */
  async function undoAll(): Promise<void> {
    for (const { change_id } of changes) {
      const url = `/api/changes/${change_id}/undo`;
      const { conflicts, files } = await postUndo(url, { dry_run: true });
      if (conflicts.length > 0 || files.some((file) => file.path !== path || file.action !== 'update'))
        return setAsked(url);
      const result = await postUndo(url, {});
      announce(result);
      toastWarnings(result);
      if (result.conflicts.length > 0) return setAsked(url);
    }
  }

  async function undo(): Promise<void> {
    setUndoing(true);
    await attempt(undoAll);
    await Promise.all([refetchRecords(), document.refresh()]);
    setUndoing(false);
  }

  const [latest] = changes;
  if (!latest) return null;
  const noun = changes.length === 1 ? 'change' : 'changes';
  return (
    <section aria-label="Changes by agents" className="agent-changes">
      <div className="flex min-h-10 flex-wrap items-center gap-x-2 gap-y-1 py-1.5 pr-2 pl-4">
        <p aria-live="polite" className="flex min-w-56 flex-1 gap-2.5 wrap-anywhere">
          <Bot className="mt-0.5 text-violet" />
          <span className="line-clamp-2">
            <b className="font-semibold">{listed(changes.map(({ actor }) => actor))}</b> changed this note
            {changes.length > 1 && ` ${changes.length} times`}.{' '}
            {latest.reason && <q className="text-muted">{latest.reason}</q>}
          </span>
        </p>
        <div className="ml-auto flex items-center gap-2">
          <Button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            {isOpen ? 'Hide' : 'Show'} {noun}
          </Button>
          <Button disabled={isUndoing} onClick={() => void undo()}>
            Undo {noun}
          </Button>
          <IconButton
            icon={X}
            label="Dismiss the marks"
            onClick={() => document.store.setState({ incoming: [] })}
          />
        </div>
      </div>
      {(isOpen || asked) && (
        <div tabIndex={0} className="flex max-h-[40dvh] flex-col gap-3 overflow-auto px-4 pb-3">
          {asked ? (
            <UndoPanel url={asked} onClose={() => setAsked(undefined)} />
          ) : (
            changes.map(({ version, actor, at, reason, diff, change_id }) => (
              <div key={version} className="flex flex-col gap-1">
                <p className="text-xs text-muted wrap-anywhere">
                  {actor} · {formatTime(at)} {reason && <q>{reason}</q>}
                </p>
                <DiffView diff={diff} />
                {changes.length > 1 && <UndoChange id={change_id} />}
              </div>
            ))
          )}
        </div>
      )}
    </section>
  );
}
