import { File, FileText, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TrashList, Written } from '@/lib/shapes/notes';
import { refetchRecords } from '../activity/undo-panel';
import { request } from '../api/request';
import { Button, IconButton } from '../ui/button';
import { formatTime } from '../ui/format';
import { Page } from '../ui/page';
import { ShowMore, usePaged } from '../ui/paged';
import { PlaceLink } from '../ui/place-link';
import { EmptyState, Pending } from '../ui/states';
import { attempt, toast, toastWarnings } from '../ui/toasts';
import { ask } from '../workspace/overlays';
import { openFile } from '../workspace/tabs';

const ICON = 'mt-0.5 text-muted';

function restore(id: number): Promise<void> {
  return attempt(async () => {
    const { path, warnings } = await request<Written>('POST', `/api/trash/${id}/restore`, {});
    toastWarnings({ warnings });
    toast(`Restored ${path}.`, { action: { label: 'Open', run: () => openFile(path, { newTab: true }) } });
    await refetchRecords();
  });
}

function askToPurge(id: number, path: string): void {
  ask({
    title: `Delete ${path} for good?`,
    text: 'It and all its earlier versions are erased. This cannot be undone.',
    action: 'Delete for good',
    danger: true,
    onConfirm: () => attempt(() => request('DELETE', `/api/trash/${id}`).then(refetchRecords)),
  });
}

export function TrashView(): ReactNode {
  const list = usePaged<TrashList>('trash', '/api/trash');
  const trash = list.data?.pages.flatMap((page) => page.trash);
  return (
    <Page
      title="Trash"
      text="Deleted notes and attachments are kept here with their history, and can be restored."
    >
      {!trash && <Pending query={list} label="the trash" />}
      {trash?.length === 0 && <EmptyState icon={Trash2} title="The trash is empty" />}
      <ul aria-label="Deleted files" className="card-list">
        {trash?.map(({ id, path, kind, deleted, actor, reason }) => (
          <li key={id} className="flex flex-wrap items-start justify-end gap-x-2.5 gap-y-2 px-4 py-3">
            {kind === 'note' ? <FileText className={ICON} /> : <File className={ICON} />}
            <div className="min-w-52 flex-1 wrap-anywhere">
              <PlaceLink place={{ kind: 'history', path }} className="font-medium hover:underline">
                {path}
              </PlaceLink>
              <p className="text-muted">
                {actor} ·{' '}
                <time dateTime={deleted} className="whitespace-nowrap">
                  {formatTime(deleted)}
                </time>
              </p>
              {reason && <q className="block text-muted italic">{reason}</q>}
            </div>
            <div className="flex items-center gap-2 self-center">
              <Button onClick={() => void restore(id)}>Restore</Button>
              <IconButton icon={Trash2} label="Delete for good" onClick={() => askToPurge(id, path)} />
            </div>
          </li>
        ))}
      </ul>
      <ShowMore list={list} />
    </Page>
  );
}
