import type * as z from 'zod';
import { authorize, type Caller } from '../../access/caller';
import { log } from '../../log';
import type { CallEntry, CallKey } from '../../store/activity/types';
import { explainDiskError, isDamage } from '../../store/disk/disk-errors';
import type { TaskControls } from '../../store/types';
import type { Lease } from '../../store/vault-pool';
import { isRecord, parseArguments } from './arguments';
import { describeAnswer, describeFailure, hashArguments, keptPath, keptQuery } from './call-record';
import { decisionFacts } from './decision-facts';
import { execute, type Terms } from './execute';
import type { Operation } from './operation';
import type { Services } from './services';
import type { TraceParent } from './tracing';

/** How a call came in. */
export interface Via extends TraceParent {
  door: 'mcp' | 'rest' | 'cli';
  /** What the caller named, where that is not the operation's name. */
  tool?: string;
}

export interface CallOptions extends TaskControls {
  maxBytes?: number;
  via?: Via;
}

/** What the pipeline needs to know of an operation. */
type Called = Pick<
  Operation,
  'name' | 'requires' | 'policy' | 'follows' | 'changes' | 'readsArchive' | 'isRoutine' | 'isFree'
>;

interface Stages<Input, Output> {
  parse(): Input;
  run(lease: Lease, input: Input, terms: Omit<Terms, 'maxBytes'>): Promise<Output>;
}

function notRecorded(error: unknown): undefined {
  // Trouble with the log should not stop the vault.
  log.error({ err: error }, 'A call could not be recorded');
  return undefined;
}

/** Rate limit, decision, scan of the input, the work itself, scan of the output, record. A person skips policy. */
async function pipeline<Input extends Record<string, unknown>, Output>(
  services: Services,
  caller: Caller,
  { name, requires, policy: defaults, follows, changes, readsArchive, isRoutine, isFree }: Called,
  rawInput: unknown,
  { via = { door: 'cli' }, signal }: CallOptions,
  stages: Stages<Input, Output>,
): Promise<Output> {
  const { config, guard, secret } = services;
  const [started, tool, isChange] = [performance.now(), via.tool ?? name, requires === 'write'];
  const given = caller.actor.kind === 'token' && isRecord(rawInput) ? rawInput : {};
  const check =
    caller.actor.kind === 'token'
      ? guard.check(caller, {
          names: [...new Set([name, tool])],
          follows: follows?.(given),
          isChange,
          defaults,
        })
      : undefined;
  const entry: CallEntry = {
    at: Date.now(),
    tool,
    path: keptPath(given.path, config.limits),
    mayChange: false,
    outcome: 'unfinished',
    detail: {
      door: via.door,
      duration_ms: 0,
      arguments_hash: check ? hashArguments(secret, rawInput) : '',
      policy: check?.report ?? { decision: 'allow' },
      new_path: keptPath(given.new_path, config.limits),
      query: keptQuery(given.query, config.limits),
    },
  };

  const lease = await services.vaults.lease(caller.userId).catch((error: unknown) => {
    throw explainDiskError(error);
  });
  const { activity } = lease.vault;
  let key: CallKey | undefined;
  try {
    if (!isFree) await check?.limit();
    authorize(caller, requires);
    const input = stages.parse();
    if (isChange || changes?.(input)) services.mirror?.assertWorking(caller.userId);
    const facts = async (): Promise<object> => ({
      door: via.door,
      ...(await decisionFacts(lease, name, input)),
    });
    const needsApproval = await check?.decide(facts, signal);
    if (readsArchive && check?.scan === 'strict')
      check.block('A zip cannot be scanned.', 'Write its files one by one.');
    await check?.scanInput(input);

    // Noted first, so that the change belongs to a run even if the process dies right after making it.
    if (check && isChange)
      key = await activity.add(caller.actor, { ...entry, mayChange: true }).catch(notRecorded);
    const heldBy = caller.access === 'propose' ? 'access' : needsApproval ? 'policy' : undefined;
    const review: Terms['review'] = check && { heldBy, brake: config.brake };
    const output = await stages.run(lease, input, {
      caller,
      author: { actor: caller.actor, ...key },
      review,
    });

    await check?.scanOutput(output);
    const { outcome, path: answered, detail } = describeAnswer(name, output);
    Object.assign(entry, { outcome, path: answered ?? entry.path, detail: { ...entry.detail, ...detail } });
    if (outcome === 'pending' && !heldBy) check?.note('Held for review by the brake.');
    if (outcome === 'pending') entry.detail.policy.decision = 'require_approval';
    return output;
  } catch (thrown) {
    const error = explainDiskError(thrown);
    if (isDamage(error)) lease.reportDamage();
    Object.assign(entry, describeFailure(error, entry.detail.policy.decision === 'block'));
    if (entry.outcome === 'refused') entry.detail.policy.decision = 'block';
    throw error;
  } finally {
    entry.detail.duration_ms = Math.round((performance.now() - started) * 10) / 10;
    const isNotable = !isRoutine || entry.outcome !== 'ok';
    if (key) await activity.finish(key, entry).catch(notRecorded);
    else if (check && isNotable) activity.note(caller.actor, entry);
    if (isNotable) (await services.tracing)?.report(caller, entry, via);
    lease.release();
  }
}

/** The one way in for every door. */
export function perform<Input extends z.ZodObject, Output>(
  services: Services,
  operation: Operation<Input, Output>,
  caller: Caller,
  rawInput: unknown,
  options: CallOptions = {},
): Promise<Output> {
  const { maxBytes = Infinity, signal, onProgress } = options;
  const attempt = (): Promise<Output> =>
    pipeline(services, caller, operation, rawInput, options, {
      parse: () => parseArguments(operation.input, rawInput),
      run: (lease, input, terms) =>
        execute(lease, operation, input, { ...terms, maxBytes }, { signal, onProgress }),
    });
  // A change is not repeated, since part of it may have reached the files.
  return attempt().catch((error: unknown) => {
    if (operation.requires === 'write' || operation.requires === 'person' || !isDamage(error)) throw error;
    return attempt();
  });
}

/** Counts and records a call that its door refused before it reached an operation, and throws the refusal. */
export function refuse(
  services: Services,
  caller: Caller,
  { name, input, via }: { name: string; input?: unknown; via: Via },
  error: unknown,
): Promise<never> {
  const fail = (): never => {
    throw error;
  };
  return pipeline(services, caller, { name, requires: 'read' }, input, { via }, { parse: fail, run: fail });
}
