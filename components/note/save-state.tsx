import clsx from 'clsx';
import { Check, CircleAlert, CloudOff, Ellipsis, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { failedWith } from '../api/request';
import { isUnsaved, type DocumentState, type NoteDocument } from '../document/note-document';

const STATES = {
  Saved: { icon: Check, colour: 'text-muted' },
  'Saving…': { icon: Ellipsis, colour: 'text-muted' },
  'Kept on this device': { icon: CloudOff, colour: 'text-warning' },
  'Not saved': { icon: CircleAlert, colour: 'text-danger' },
} satisfies Record<string, { icon: LucideIcon; colour: string }>;

function labelOf(state: DocumentState): keyof typeof STATES {
  if (!isUnsaved(state)) return 'Saved';
  if (failedWith(state.error, 'offline', 'unauthorized') && state.isDraftKept) return 'Kept on this device';
  return state.error || state.conflict ? 'Not saved' : 'Saving…';
}

export function SaveState({
  document,
  isEditing,
}: {
  document: NoteDocument;
  isEditing: boolean;
}): ReactNode {
  const label = useStore(document.store, labelOf);
  if (!isEditing && label === 'Saved') return null;
  const { icon: Icon, colour } = STATES[label];
  return (
    // Not a live region: it changes with every pause in typing, and the banners announce trouble.
    <span
      role="status"
      aria-live="off"
      aria-label="Save state"
      className={clsx('mr-1.5 flex shrink-0 items-center gap-1 text-xs', colour)}
    >
      <Icon className="size-3.5" />
      {label}
    </span>
  );
}
