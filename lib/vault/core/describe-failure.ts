import { isTephraError } from '../../errors';
import type { CallEntry } from '../../store/contract/activity-types';

/** Only the code is kept, since a message may quote a note. */
export function describeFailure(error: unknown, isBlocked: boolean): Pick<CallEntry, 'outcome' | 'error'> {
  const code = isTephraError(error)
    ? error.code
    : error instanceof Error && error.name === 'AbortError'
      ? 'cancelled'
      : 'internal';
  return {
    outcome: isBlocked || code === 'forbidden' || code === 'rate_limited' ? 'refused' : 'error',
    error: code,
  };
}
