import type * as z from 'zod';
import type { Caller, Requirement } from '../../access/caller';
import type { Limits } from '../../config';
import type { PolicyRule } from '../../shapes/policy';
import type { HeldBy } from '../../shapes/review';
import type { Author, TaskControls, VaultStore } from '../../store/types';

export interface Context extends TaskControls {
  caller: Caller;
  /** Whom history credits with the changes made. */
  author: Author;
  /** For an agent: why its changes must wait, if they must, and how much its run may destroy before they do. */
  review?: { heldBy?: HeldBy; brake: number };
  vault: VaultStore;
  limits: Limits;
  /** The most bytes of JSON that the answer may take. What is longer pages. */
  maxBytes: number;
  /** If the work is heavy, starts the operation over on a worker thread. Call it before changing anything. */
  offloadIf(isHeavy: boolean): void;
}

/** One thing that can be done to a vault, by whatever door. Run it with `perform`. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output = unknown> {
  name: string;
  requires: Requirement;
  /** Its defaults for agents' calls, which the operator may override. */
  policy?: PolicyRule;
  /** The tool that does the same to one note. A rule against that holds for this call too. */
  follows?(input: Record<string, unknown>): string | undefined;
  /** For an operation that only a person may call: whether this call changes what is stored. */
  changes?(input: Record<string, unknown>): boolean;
  /** What it writes comes from a zip, which a scan of its arguments does not see. */
  readsArchive?: true;
  /** A client program asks for it by itself, as when it connects. Policy holds, but a success is not logged or traced. */
  isRoutine?: true;
  /** Part of connecting, and about as cheap as a ping, so it counts against no rate limit. */
  isFree?: true;
  /** It is about the folder's absence, and so runs while other calls are refused. */
  worksWithoutFolder?: true;
  input: Input;
  run(context: Context, input: z.output<Input>): Promise<Output>;
}

export function defineOperation<Input extends z.ZodObject, Output>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> {
  return operation;
}
