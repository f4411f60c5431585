import { log } from '../../log';
import type { CallEntry, CallKey } from '../../store/contract/activity-types';
import type { Author } from '../../store/contract/writer-types';
import { isRecord } from './arguments';
import type { Call } from './call';
import { describeFailure } from './describe-failure';
import type { Context } from './operation';
import { hashArguments, keptPath, keptQuery } from './redact';

const MOST_LISTED = 50;

/** The members that the log reads from any answer that has them. */
interface Answer {
  status?: string;
  path?: string;
  proposal_id?: string;
  /** How many of an import's files wait for review. */
  pending?: number;
  results?: { path: string; score: number }[];
}

/** What one call leaves in the activity log and in a trace. Only agents' calls are logged. */
export class CallRecord<Output> {
  private readonly entry: CallEntry;
  /** Set if the call was logged before it ran. */
  private key?: CallKey;

  constructor(
    private readonly call: Call<Output>,
    private readonly started: { at: number; clock: number },
  ) {
    const { services, operation, rawInput, via, policy } = call;
    const { limits } = services.config;
    const given = policy && isRecord(rawInput) ? rawInput : {};
    this.entry = {
      at: started.at,
      tool: via.tool ?? operation.name,
      path: keptPath(given.path, limits),
      mayChange: false,
      outcome: 'unfinished',
      detail: {
        door: via.door,
        duration_ms: 0,
        arguments_hash: policy ? hashArguments(services.secret, rawInput) : '',
        policy: policy?.report ?? { decision: 'allow' },
        new_path: keptPath(given.new_path, limits),
        query: keptQuery(given.query, limits),
      },
    };
  }

  /**
   * Logs an agent's change before it is made, so that it belongs to a run even if the process dies
   * right after. Returns whom history should credit.
   */
  async begin(): Promise<Author> {
    const { caller, operation, policy, lease } = this.call;
    if (policy && operation.requires === 'write')
      this.key = await lease.vault.activity
        .add(caller.actor, { ...this.entry, mayChange: true })
        .catch(notRecorded);
    return { actor: caller.actor, ...this.key };
  }

  succeeded(output: Output, review: Context['review']): void {
    const { entry, call } = this;
    const answer: Answer = isRecord(output) ? output : {};
    const { path, read } = call.operation.logged?.(output) ?? { path: answer.path };
    const isHeld =
      call.operation.requires === 'write' && (answer.status === 'pending' || Boolean(answer.pending));
    entry.outcome = isHeld ? 'pending' : 'ok';
    entry.path = path ?? entry.path;
    entry.detail.proposal_id = answer.proposal_id;
    entry.detail.read = read?.slice(0, MOST_LISTED);
    entry.detail.results = answer.results?.slice(0, MOST_LISTED).map(({ path, score }) => ({ path, score }));
    if (!isHeld) return;
    if (!review?.heldBy) call.policy?.note('Held for review by the brake.');
    entry.detail.policy.decision = 'require_approval';
  }

  failed(error: unknown): void {
    const { policy } = this.entry.detail;
    Object.assign(this.entry, describeFailure(error, policy.decision === 'block'));
    if (this.entry.outcome === 'refused') policy.decision = 'block';
  }

  async save(): Promise<void> {
    const { entry, call } = this;
    const { activity } = call.lease.vault;
    entry.detail.duration_ms = Math.round((performance.now() - this.started.clock) * 10) / 10;
    if (this.key) await activity.finish(this.key, entry).catch(notRecorded);
    else if (call.policy && this.isNotable) activity.note(call.caller.actor, entry);
  }

  async trace(): Promise<void> {
    const { services, caller, via } = this.call;
    if (this.isNotable) (await services.tracing)?.report(caller, this.entry, via);
  }

  private get isNotable(): boolean {
    return !this.call.operation.isRoutine || this.entry.outcome !== 'ok';
  }
}

/** A failing log must not stop the vault. */
function notRecorded(error: unknown): undefined {
  log.error({ err: error }, 'A call could not be recorded');
  return undefined;
}
