/** The checks that come before policy: rate limit, access, and working storage. */
import { authorize } from '../../access/caller';
import type { Call } from './call';

/** The rate limit comes first, so that forbidden calls count against it too. */
export async function admit({ caller, operation, policy }: Call): Promise<void> {
  if (!operation.isFree) await policy?.limit();
  authorize(caller, operation.requires);
}

function isChange({ operation }: Call, input: Record<string, unknown>): boolean {
  return operation.requires === 'write' || Boolean(operation.changes?.(input));
}

/** While the mirror is failing, a change could be lost at the next restart. */
export function assertChangeWouldLast(call: Call, input: Record<string, unknown>): void {
  if (isChange(call, input)) call.services.mirror?.assertWorking(call.caller.vaultId);
}

/** A change that ended after the last copy of a handover would be answered, and then lost. */
export function beforeHandover<T>(
  call: Call,
  input: Record<string, unknown>,
  work: () => Promise<T>,
): Promise<T> {
  const { mirror } = call.services;
  return mirror && isChange(call, input) ? mirror.change(work) : work();
}
