import type * as z from 'zod';
import type { Caller } from '../../access/caller';
import type { CallCheck } from '../../access/policy/call-check';
import type { Lease } from '../../store/vault/pool';
import type { Operation, Traits } from './operation';
import type { Services } from './services';
import type { TraceParent } from './tracing';

/** How a call came in. */
export interface Via extends TraceParent {
  door: 'mcp' | 'rest' | 'cli';
  /** The name that the caller used, if it is not the operation's. */
  tool?: string;
}

/** The part of an operation that the stages read. A call that its door refused has only this much. */
export type Declaration<Output = unknown> = Pick<Operation<z.ZodObject, Output>, 'name' | 'requires'> &
  Traits<Output>;

/** A call as its door hands it over. */
export interface CallRequest<Output = unknown> {
  services: Services;
  caller: Caller;
  operation: Declaration<Output>;
  rawInput: unknown;
  via: Via;
}

/** A call in progress, as every stage sees it. */
export interface Call<Output = unknown> extends CallRequest<Output> {
  /** The caller's vault, held open until the call ends. */
  lease: Lease;
  /** Only an agent's call has one: policy does not apply to people. */
  policy: CallCheck | undefined;
}
