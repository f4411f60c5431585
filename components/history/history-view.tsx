import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { isNotePath } from '@/lib/markdown/paths';
import type { History, NoteWithContent, RevisionDiff, Written } from '@/lib/shapes/notes';
import { refetchRecords, UndoChange } from '../activity/undo-panel';
import { refetch } from '../api/queries';
import { request, routeTo } from '../api/request';
import { ACTIONS } from '../diff/changed-file';
import { DiffView } from '../diff/diff-view';
import { saveAll } from '../document/documents';
import { Button } from '../ui/button';
import { FileLink } from '../ui/file-link';
import { formatTime } from '../ui/format';
import { Badge, Page } from '../ui/page';
import { ShowMore, usePaged } from '../ui/paged';
import { Pending } from '../ui/states';
import { attempt, toast, toastWarnings } from '../ui/toasts';
import { ask } from '../workspace/overlays';
import { displayName } from '../workspace/place';

type Revision = History['revisions'][number];

const OPEN_AT_FIRST = 3;
const WHO = { person: 'by you', disk: 'on disk', system: 'by Tephra' };

function restore(path: string, version: number): Promise<void> {
  return attempt(async () => {
    await saveAll();
    const answer = await request<Written>('POST', '/api/restore', { path, version });
    toast(`Restored version ${version}, as a new version.`);
    toastWarnings(answer);
    await refetchRecords();
  });
}

async function purge(path: string): Promise<void> {
  await request('DELETE', routeTo('history', path));
  await refetch('history');
}

function askToPurge(path: string): void {
  ask({
    title: `Purge the history of ${displayName(path)}?`,
    text: 'Every version but the current one is erased for good, and those changes can no longer be undone.',
    action: 'Purge',
    danger: true,
    onConfirm: () => attempt(() => purge(path)),
  });
}

function WholeText({ path, version }: { path: string; version: number }): ReactNode {
  const note = useQuery({
    queryKey: ['version', path, version],
    queryFn: () => request<NoteWithContent>('GET', `${routeTo('notes', path)}?version=${version}`),
  });
  if (!note.data) return <Pending query={note} label="the text" />;
  return (
    <pre
      tabIndex={0}
      className="max-h-[28rem] overflow-auto rounded-lg bg-code px-3 py-2 font-mono text-xs/5 whitespace-pre-wrap wrap-anywhere"
    >
      {note.data.content}
    </pre>
  );
}

function Details({
  path,
  revision,
  isCurrent,
}: {
  path: string;
  revision: Revision;
  isCurrent: boolean;
}): ReactNode {
  const { version, action } = revision;
  const [isWhole, setWhole] = useState(false);
  const change = useQuery({
    queryKey: ['diff', path, version],
    queryFn: () => request<RevisionDiff>('GET', `${routeTo('diff', path)}?version=${version}`),
  });
  if (!change.data) return <Pending query={change} label="the change" />;
  const { diff, change_id, undone } = change.data;
  return (
    <div className="flex flex-col gap-2 px-4 pb-3">
      {isWhole ? <WholeText path={path} version={version} /> : <DiffView diff={diff} />}
      <div className="flex flex-wrap gap-x-4 gap-y-2 text-xs *:[section]:w-full *:[section]:text-ui">
        {action !== 'delete' && isNotePath(path) && (
          <button type="button" className="link" onClick={() => setWhole(!isWhole)}>
            {isWhole ? 'Show what changed' : 'Show the whole text'}
          </button>
        )}
        {action !== 'delete' && !isCurrent && (
          <button type="button" className="link" onClick={() => void restore(path, version)}>
            Restore this version
          </button>
        )}
        {undone ? <Badge>Undone</Badge> : action !== 'create' && <UndoChange id={change_id} />}
      </div>
    </div>
  );
}

function Entry({
  path,
  revision,
  position,
}: {
  path: string;
  revision: Revision;
  position: number;
}): ReactNode {
  const { version, at, actor, actor_kind, action, reason } = revision;
  const { icon: Icon, done } = ACTIONS[action];
  const [isOpen, setOpen] = useState(position < OPEN_AT_FIRST);
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex w-full gap-2.5 px-4 py-3 text-left wrap-anywhere"
        onClick={() => setOpen(!isOpen)}
      >
        <Icon className="mt-0.5 text-muted" />
        <span className="min-w-0 flex-1">
          <span className="font-medium">
            {done} {action === 'move' && `to ${revision.path} `}
            {actor_kind === 'token' ? `by ${actor}` : WHO[actor_kind]}
          </span>{' '}
          {actor_kind === 'token' && <Badge>Agent</Badge>}
          {reason && <q className="block text-muted italic">{reason}</q>}
        </span>
        <span className="text-right text-xs/5 text-muted">
          <time dateTime={at}>{formatTime(at)}</time> · <span className="whitespace-nowrap">v{version}</span>
        </span>
      </button>
      {isOpen && <Details path={path} revision={revision} isCurrent={position === 0} />}
    </li>
  );
}

export function HistoryView({ path }: { path: string }): ReactNode {
  const list = usePaged<History>('history', routeTo('history', path));
  const revisions = list.data?.pages.flatMap((page) => page.revisions);
  const back = (
    <FileLink path={path} className="link">
      {path}
    </FileLink>
  );
  const purging = (revisions?.length ?? 0) > 1 && (
    <Button onClick={() => askToPurge(path)}>Purge history…</Button>
  );
  return (
    <Page title="History" above={back} actions={purging}>
      {!revisions && <Pending query={list} label="history" />}
      <ol aria-label="Versions" className="card-list">
        {revisions?.map((revision, position) => (
          <Entry key={revision.version} path={path} revision={revision} position={position} />
        ))}
      </ol>
      <ShowMore list={list} />
    </Page>
  );
}
