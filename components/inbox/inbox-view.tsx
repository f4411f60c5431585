import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Proposal, ProposalList, RunDecision } from '@/lib/shapes/review';
import { refetch } from '../api/queries';
import { request } from '../api/request';
import { saveAll } from '../document/documents';
import { Button } from '../ui/button';
import { counted, formatTime } from '../ui/format';
import { useKept } from '../ui/kept';
import { Page } from '../ui/page';
import { ShowMore, usePaged } from '../ui/paged';
import { PlaceLink } from '../ui/place-link';
import { EmptyState, Pending } from '../ui/states';
import { attempt, toast, toastWarnings } from '../ui/toasts';
import { ProposalCard } from './proposal-card';
import { RejectForm } from './reject-form';

function RunProposals({ proposals }: { proposals: Proposal[] }): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [{ run_id, actor, at }] = proposals as [Proposal];
  const [rejection, setRejection] = useKept<string>(`reject-run:${run_id}`);

  async function decide(verdict: 'accept' | 'reject', comment?: string): Promise<void> {
    setBusy(true);
    await attempt(async () => {
      await saveAll();
      const body = { through: proposals.at(-1)?.id, comment };
      const { decided, conflicts, warnings } = await request<RunDecision>(
        'POST',
        `/api/runs/${run_id}/${verdict}`,
        body,
      );
      const rest = conflicts.length > 0 ? ` ${conflicts.length} could not be: ${conflicts[0]?.message}` : '';
      toast(`${verdict === 'accept' ? 'Accepted' : 'Rejected'} ${counted(decided.length, 'change')}.${rest}`);
      toastWarnings({ warnings });
      setRejection(undefined);
      await refetch('proposals');
    });
    setBusy(false);
  }

  return (
    <section aria-label={`Proposed by ${actor}`} className="flex flex-col gap-2">
      <div className="flex flex-wrap items-center gap-2">
        <h2 className="min-w-48 flex-1 wrap-anywhere">
          <PlaceLink
            place={{ kind: 'activity', run: run_id }}
            className="text-base font-semibold hover:underline"
          >
            {actor}
          </PlaceLink>{' '}
          <span className="text-muted">
            {counted(proposals.length, 'change')} · {formatTime(at)}
          </span>
        </h2>
        {rejection !== undefined && !isBusy ? (
          <RejectForm
            action="Reject all"
            comment={rejection}
            onChange={setRejection}
            onReject={(comment) => decide('reject', comment)}
            onCancel={() => setRejection(undefined)}
          />
        ) : (
          run_id &&
          proposals.length > 1 && (
            <fieldset disabled={isBusy} className="flex gap-2">
              <Button onClick={() => void decide('accept')}>Accept all</Button>
              <Button onClick={() => setRejection('')}>Reject all…</Button>
            </fieldset>
          )
        )}
      </div>
      <ul className="card-list">
        {proposals.map((proposal) => (
          <ProposalCard key={proposal.id} proposal={proposal} />
        ))}
      </ul>
    </section>
  );
}

export function InboxView(): ReactNode {
  const list = usePaged<ProposalList>('proposals', '/api/proposals');
  const byRun = new Map<string, Proposal[]>();
  for (const proposal of list.data?.pages.flatMap((page) => page.proposals) ?? []) {
    const run = proposal.run_id ?? proposal.id;
    byRun.set(run, [...(byRun.get(run) ?? []), proposal]);
  }
  return (
    <Page
      title="Inbox"
      text="Changes waiting for review, oldest first. Accepting one merges it with the note as it is now."
    >
      {!list.data && <Pending query={list} label="the inbox" />}
      {list.data && byRun.size === 0 && (
        <EmptyState
          icon={Inbox}
          title="Nothing to review"
          text="To review an agent’s changes here before they apply, give it “Propose for review” access."
        />
      )}
      {[...byRun].map(([run, proposals]) => (
        <RunProposals key={run} proposals={proposals} />
      ))}
      <ShowMore list={list} />
    </Page>
  );
}
