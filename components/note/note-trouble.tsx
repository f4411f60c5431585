import { CircleAlert, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { failedWith, messageOf } from '../api/request';
import { isUnsaved, type NoteDocument } from '../document/note-document';
import { Banner } from '../ui/banner';
import { Button } from '../ui/button';
import { activeTab, closeTab } from '../workspace/tabs';
import { ConflictPanel } from './conflict-panel';

/**
 * Shows why this note cannot be saved. A lost connection or an expired sign-in has a workspace-wide banner
 * instead.
 */
export function NoteTrouble({ document }: { document: NoteDocument }): ReactNode {
  const error = useStore(document.store, (state) => state.error);
  const hasConflict = useStore(document.store, (state) => state.conflict !== undefined);
  const unsaved = useStore(document.store, isUnsaved);

  if (failedWith(error, 'not_found')) {
    return (
      <Banner icon={Trash2} text="This note was deleted or moved elsewhere. Its text is still here.">
        <Button onClick={() => void document.recreate()}>Restore it</Button>
        <Button
          onClick={() => {
            document.revert();
            closeTab(activeTab().id);
          }}
        >
          {unsaved ? 'Discard my changes' : 'Close'}
        </Button>
      </Banner>
    );
  }
  if (hasConflict) return <ConflictPanel document={document} />;
  if (!error || !unsaved || failedWith(error, 'offline', 'unauthorized')) return null;
  return (
    <Banner icon={CircleAlert} text={`This note is not saved. ${messageOf(error)}`}>
      <Button onClick={() => void document.save()}>Try again</Button>
    </Banner>
  );
}
