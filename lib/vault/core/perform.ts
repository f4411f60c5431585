import type * as z from 'zod';
import type { Caller } from '../../access/caller';
import type { TaskControls } from '../../store/contract/common-types';
import { explainDiskError, isDamage } from '../../store/disk/disk-errors';
import { admit, assertChangeWouldLast, beforeHandover } from './admit';
import { applyPolicy, policyFor } from './apply-policy';
import { parseArguments } from './arguments';
import type { Call, CallRequest, Via } from './call';
import { CallRecord } from './call-record';
import { execute } from './execute';
import type { Operation } from './operation';
import type { Services } from './services';

export interface CallOptions extends TaskControls {
  maxBytes?: number;
  pageBytes?: number;
  via?: Via;
}

/** Runs an operation for a caller. Every door comes through here. */
export function perform<Input extends z.ZodObject, Output>(
  services: Services,
  operation: Operation<Input, Output>,
  caller: Caller,
  rawInput: unknown,
  { via = { door: 'cli' }, maxBytes = Infinity, pageBytes = maxBytes, signal, onProgress }: CallOptions = {},
): Promise<Output> {
  async function stages(call: Call<Output>, record: CallRecord<Output>): Promise<Output> {
    await admit(call);
    const input = parseArguments(operation.input, rawInput);
    assertChangeWouldLast(call, input);
    const review = await applyPolicy(call, input, signal);
    const author = await record.begin();
    const terms = { caller, author, review, maxBytes, pageBytes, isMirrored: services.mirror !== undefined };
    const output = await beforeHandover(call, input, () =>
      execute(call.lease, operation, input, terms, { signal, onProgress }),
    );
    await call.policy?.scanOutput(output);
    record.succeeded(output, review);
    return output;
  }
  return retryAfterRepair(operation, () => recorded({ services, caller, operation, rawInput, via }, stages));
}

/** Counts and records a call that its door refused before it reached an operation, and throws the refusal. */
export function refuse(
  services: Services,
  caller: Caller,
  { name, input, via }: { name: string; input?: unknown; via: Via },
  error: unknown,
): Promise<never> {
  const operation = { name, requires: 'read' } as const;
  return recorded<never>({ services, caller, operation, rawInput: input, via }, async (call) => {
    await admit(call);
    throw error;
  });
}

/** Holds the caller's vault open during the stages, then logs and traces the call however it ended. */
async function recorded<Output>(
  request: CallRequest<Output>,
  stages: (call: Call<Output>, record: CallRecord<Output>) => Promise<Output>,
): Promise<Output> {
  const started = { at: Date.now(), clock: performance.now() };
  const call = await openCall(request);
  try {
    const record = new CallRecord(call, started);
    try {
      return await stages(call, record);
    } catch (thrown) {
      const error = diagnose(call, thrown);
      record.failed(error);
      throw error;
    } finally {
      await record.save();
      await record.trace();
    }
  } finally {
    call.lease.release();
  }
}

async function openCall<Output>(request: CallRequest<Output>): Promise<Call<Output>> {
  const policy = policyFor(request);
  const lease = await request.services.vaults.lease(request.caller.vaultId).catch((error: unknown) => {
    throw explainDiskError(error);
  });
  return { ...request, lease, policy };
}

/** Gives a disk's error a message that names the cause, and has a damaged database repaired. */
function diagnose({ lease }: Call, thrown: unknown): unknown {
  const error = explainDiskError(thrown);
  if (isDamage(error)) lease.reportDamage();
  return error;
}

/** A call that met a damaged database runs again once that is repaired. A change does not: part of it may be on disk. */
async function retryAfterRepair<Output>(
  { requires }: Operation,
  attempt: () => Promise<Output>,
): Promise<Output> {
  try {
    return await attempt();
  } catch (error) {
    if (requires === 'write' || requires === 'owner' || !isDamage(error)) throw error;
    return attempt();
  }
}
