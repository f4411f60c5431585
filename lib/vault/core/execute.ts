import type * as z from 'zod';
import type { TaskControls } from '../../store/contract/common-types';
import type { VaultLocation } from '../../store/vault/location';
import type { Lease } from '../../store/vault/pool';
import { SqliteVault } from '../../store/vault/sqlite-vault';
import { runTask, type WorkerTask } from '../../workers/pool';
import { NeedsWorker, needsWorker } from '../../workers/thresholds';
import type { Context, Operation } from './operation';

/** The part of a context that is plain data. */
export type Terms = Pick<Context, 'caller' | 'author' | 'isMirrored' | 'review' | 'maxBytes' | 'pageBytes'>;

interface RestartedCall {
  name: string;
  location: VaultLocation;
  terms: Terms;
  input: Record<string, unknown>;
}

/** Runs an operation that was restarted on a worker thread. */
export function operationTask(operations: readonly Operation[]): WorkerTask<RestartedCall, unknown> {
  return {
    name: 'operation',
    lane: 'bulk',
    async run({ name, location, terms, input }, controls) {
      const operation = operations.find((candidate) => candidate.name === name);
      if (!operation) throw new Error(`The worker does not know the operation ${name}`);
      const vault = new SqliteVault(location);
      try {
        return await operation.run(
          { ...controls, ...terms, vault, limits: location.limits, restartOnWorkerIf: () => undefined },
          input,
        );
      } finally {
        await vault.close();
      }
    },
  };
}

/** Runs an operation here, or on a worker thread if it proves heavy. */
export async function execute<Input extends z.ZodObject, Output>(
  { vault, location }: Lease,
  operation: Operation<Input, Output>,
  input: z.output<Input>,
  terms: Terms,
  controls: TaskControls,
): Promise<Output> {
  const restartOnWorkerIf = (isHeavy: boolean): void => {
    if (isHeavy) throw new NeedsWorker();
  };
  if (!operation.worksWithoutFolder) await vault.assertAvailable();
  try {
    return await operation.run(
      { ...controls, ...terms, vault, limits: location.limits, restartOnWorkerIf },
      input,
    );
  } catch (error) {
    if (!needsWorker(error)) throw error;
    const isRead = operation.requires === 'read';
    if (!isRead) await vault.indexed('until done');
    return (await runTask(
      // A read need not wait for its vault's import or first index.
      { ...operationTask([]), lane: isRead ? 'quick' : 'bulk' },
      { name: operation.name, location, terms, input },
      controls,
    )) as Output;
  }
}
