/** The checks that come before policy: rate limit, access, and working storage. */
import { authorize } from '../../access/caller';
import type { Call } from './call';

/** The rate limit comes first, so that forbidden calls count against it too. */
export async function admit({ caller, operation, policy }: Call): Promise<void> {
  if (!operation.isFree) await policy?.limit();
  authorize(caller, operation.requires);
}

/** While the mirror is failing, a change could be lost at the next restart. */
export function assertChangeWouldLast(
  { services, caller, operation }: Call,
  input: Record<string, unknown>,
): void {
  if (operation.requires === 'write' || operation.changes?.(input))
    services.mirror?.assertWorking(caller.vaultId);
}
