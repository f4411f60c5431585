import { GitMerge } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isNotePath } from '@/lib/markdown/paths';
import type { FileChange } from '@/lib/shapes/activity';
import type { Written } from '@/lib/shapes/notes';
import type { Proposal, ProposalDetail } from '@/lib/shapes/review';
import { refetch } from '../api/queries';
import { failedWith, request } from '../api/request';
import { ChangedFile } from '../diff/changed-file';
import { SideBySide } from '../diff/diff-view';
import { TextEdit } from '../diff/text-edit';
import { saveAll } from '../document/documents';
import { Button } from '../ui/button';
import { useKept } from '../ui/kept';
import { Badge } from '../ui/page';
import { attempt, toastWarnings } from '../ui/toasts';
import { RejectForm } from './reject-form';

const HELD_BY = { access: undefined, policy: 'Held by policy', brake: 'Held by the brake' };

function asFile({ kind, path, new_path, diff, creates }: Proposal): FileChange {
  if (kind === 'move') return { action: 'move', path: new_path ?? path, old_path: path, diff };
  if (kind === 'write') return { action: creates ? 'create' : 'update', path, diff };
  return {
    action: kind === 'create_folder' ? 'create' : 'delete',
    path: kind === 'delete' ? path : `${path}/`,
    diff,
  };
}

export function ProposalCard({ proposal }: { proposal: Proposal }): ReactNode {
  const { id, kind, path, reason, held_by } = proposal;
  const url = `/api/proposals/${id}`;
  const [isBusy, setBusy] = useState(false);
  // The version is kept with the text, so that a change to the note meanwhile is still a conflict.
  const [edit, setEdit] = useKept<{ text: string; version?: number }>(`edit:${id}`);
  const [rejection, setRejection] = useKept<string>(`reject:${id}`);
  // Fetched only on demand, since the server has to merge the note to answer.
  const [detail, setDetail] = useState<ProposalDetail>();

  async function inspect(): Promise<ProposalDetail> {
    const found = await request<ProposalDetail>('GET', url);
    setDetail(found);
    return found;
  }

  async function startEditing(): Promise<void> {
    const { wanted = '', current_version } = await inspect();
    setEdit({ text: wanted, version: current_version });
  }

  function decide(verdict: 'accept' | 'reject', body: object): Promise<void> {
    return attempt(async () => {
      setBusy(true);
      try {
        await saveAll();
        toastWarnings(await request<Written>('POST', `${url}/${verdict}`, body));
        await refetch('proposals');
        setEdit(undefined);
        setRejection(undefined);
      } catch (error) {
        if (failedWith(error, 'version_conflict')) await inspect();
        // While editing, rethrow a conflict too: the owner sees the error, and their text stays in the box.
        if (!failedWith(error, 'version_conflict') || edit) throw error;
      } finally {
        setBusy(false);
      }
    });
  }

  const conflict = detail?.conflict;
  const seen = { if_version: detail ? detail.current_version : edit?.version };
  return (
    <li aria-label={path} className="flex flex-col gap-2 px-4 py-3">
      <ChangedFile
        file={{
          ...asFile(proposal),
          ...((conflict ?? edit) && kind === 'write' && { diff: '' }),
        }}
        tense="planned"
      >
        {HELD_BY[held_by] && <Badge tone="caution">{HELD_BY[held_by]}</Badge>}
        {reason && <q className="block text-muted italic">{reason}</q>}
      </ChangedFile>
      {conflict && (
        <div role="alert" className="flex flex-col gap-2 rounded-lg bg-caution p-3">
          <p className="flex gap-2 wrap-anywhere">
            <GitMerge className="mt-0.5 text-warning" /> {conflict}
          </p>
          {detail.current !== detail.wanted && (
            <SideBySide
              left={detail.current ?? ''}
              right={detail.wanted ?? ''}
              titles={['Now', 'If accepted']}
            />
          )}
        </div>
      )}
      {edit ? (
        <TextEdit
          text={edit.text}
          onChange={(text) => setEdit({ ...edit, text })}
          action="Accept my version"
          onSave={(content) => decide('accept', { content, ...seen })}
          onCancel={() => setEdit(undefined)}
        />
      ) : rejection !== undefined ? (
        <RejectForm
          action="Reject"
          comment={rejection}
          onChange={setRejection}
          onReject={(comment) => decide('reject', { comment })}
          onCancel={() => setRejection(undefined)}
        />
      ) : (
        <fieldset disabled={isBusy} className="flex flex-wrap gap-2">
          {!(conflict && kind === 'move') && (
            <Button
              look={conflict ? 'plain' : 'primary'}
              onClick={() => void decide('accept', conflict ? { force: true, ...seen } : {})}
            >
              {conflict ? 'Accept anyway' : 'Accept'}
            </Button>
          )}
          {kind === 'write' && isNotePath(path) && (
            <Button onClick={() => void attempt(startEditing)}>Edit and accept</Button>
          )}
          <Button onClick={() => setRejection('')}>Reject…</Button>
        </fieldset>
      )}
    </li>
  );
}
