import type { z } from 'zod';
import { authorize, type Caller } from '../../access/caller';
import { explainDiskError } from '../../store/disk/disk-errors';
import type { VaultLocation } from '../../store/layout';
import { SqliteVault } from '../../store/sqlite-vault';
import type { TaskControls } from '../../store/types';
import { runTask, type WorkerTask } from '../../store/workers';
import { parseArguments } from './arguments';
import type { Operation } from './operation';
import type { Services } from './services';

export interface CallOptions extends TaskControls {
  maxBytes?: number;
}

interface OffloadedCall {
  name: string;
  location: VaultLocation;
  caller: Caller;
  input: Record<string, unknown>;
  maxBytes: number;
}

class Offload extends Error {}

/** The worker's side of an offloaded call. */
export function operationTask(operations: readonly Operation[]): WorkerTask<OffloadedCall, unknown> {
  return {
    name: 'operation',
    lane: 'bulk',
    async run({ name, location, caller, input, maxBytes }, controls) {
      const operation = operations.find((candidate) => candidate.name === name);
      if (!operation) throw new Error(`The worker does not know the operation ${name}`);
      const vault = new SqliteVault(location);
      try {
        const context = {
          ...controls,
          caller,
          vault,
          limits: location.limits,
          maxBytes,
          offloadIf: () => undefined,
        };
        return await operation.run(context, input);
      } finally {
        await vault.close();
      }
    },
  };
}

/** The one way in for every door: authorise, check the input, open the caller's own vault, run. */
export async function perform<Input extends z.ZodObject, Output>(
  services: Services,
  operation: Operation<Input, Output>,
  caller: Caller,
  rawInput: unknown,
  { maxBytes = Infinity, ...controls }: CallOptions = {},
): Promise<Output> {
  if (caller.credential.kind === 'token') await services.tokenRate.count(caller.credential.id);
  authorize(caller, operation.requires);
  const input = parseArguments(operation.input, rawInput);

  const { vault, location, release } = await services.vaults.lease(caller.userId).catch((error: unknown) => {
    throw explainDiskError(error);
  });
  const offloadIf = (isHeavy: boolean): void => {
    if (isHeavy) throw new Offload();
  };
  try {
    return await operation.run(
      { ...controls, caller, vault, limits: location.limits, maxBytes, offloadIf },
      input,
    );
  } catch (error) {
    if (!(error instanceof Offload)) throw explainDiskError(error);
    if (operation.requires !== 'read') await vault.indexed('until done');
    const call = { name: operation.name, location, caller, input, maxBytes };
    return (await runTask(operationTask([]), call, controls)) as Output;
  } finally {
    release();
  }
}
