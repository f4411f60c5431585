import type * as z from 'zod';
import type { Caller } from '../access/caller';
import type { Operation } from '../vault/core/operation';
import { perform } from '../vault/core/perform';
import type { Services } from '../vault/core/services';

/** The client at the other end of a request, a session or standard input. */
export interface Peer {
  services: Services;
  /** A session replaces it with each request, so that a change to a token holds at once. */
  caller: Caller;
}

export function performFor<Input extends z.ZodObject, Output>(
  { services, caller }: Peer,
  operation: Operation<Input, Output>,
  input: unknown,
  maxBytes?: number,
): Promise<Output> {
  return perform(services, operation, caller, input, { maxBytes, via: { door: 'mcp' } });
}

/** Identifies the credential that a session or subscription belongs to. */
export function ownerOf({ userId, credential }: Caller): string {
  return 'id' in credential ? `${credential.kind} ${credential.id}` : `process ${userId}`;
}
