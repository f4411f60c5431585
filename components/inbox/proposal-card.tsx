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
  const [step, setStep] = useState<'editing' | 'rejecting' | 'busy'>();
  // Fetched only on demand, since the server has to merge the note to answer.
  const [detail, setDetail] = useState<ProposalDetail>();
  const inspect = async (): Promise<void> => setDetail(await request<ProposalDetail>('GET', url));

  function decide(verdict: 'accept' | 'reject', body: object): Promise<void> {
    return attempt(async () => {
      setStep((current) => current ?? 'busy');
      try {
        await saveAll();
        toastWarnings(await request<Written>('POST', `${url}/${verdict}`, body));
        await refetch('proposals');
      } catch (error) {
        if (failedWith(error, 'version_conflict')) await inspect();
        // While editing, rethrow a conflict too: the owner sees the error, and their text stays in the box.
        if (!failedWith(error, 'version_conflict') || step === 'editing') throw error;
      } finally {
        setStep((current) => (current === 'busy' ? undefined : current));
      }
    });
  }

  const conflict = detail?.conflict;
  const seen = { if_version: detail?.current_version };
  return (
    <li aria-label={path} className="flex flex-col gap-2 px-4 py-3">
      <ChangedFile
        file={{
          ...asFile(proposal),
          ...((conflict ?? step === 'editing') && kind === 'write' && { diff: '' }),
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
      {step === 'editing' ? (
        <TextEdit
          initial={detail?.wanted ?? ''}
          action="Accept my version"
          onSave={(content) => decide('accept', { content, ...seen })}
          onCancel={() => setStep(undefined)}
        />
      ) : step === 'rejecting' ? (
        <RejectForm
          action="Reject"
          onReject={(comment) => decide('reject', { comment })}
          onCancel={() => setStep(undefined)}
        />
      ) : (
        <fieldset disabled={step === 'busy'} className="flex flex-wrap gap-2">
          {!(conflict && kind === 'move') && (
            <Button
              look={conflict ? 'plain' : 'primary'}
              onClick={() => void decide('accept', conflict ? { force: true, ...seen } : {})}
            >
              {conflict ? 'Accept anyway' : 'Accept'}
            </Button>
          )}
          {kind === 'write' && isNotePath(path) && (
            <Button onClick={() => void attempt(() => inspect().then(() => setStep('editing')))}>
              Edit and accept
            </Button>
          )}
          <Button onClick={() => setStep('rejecting')}>Reject…</Button>
        </fieldset>
      )}
    </li>
  );
}
