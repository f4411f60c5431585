import type * as z from 'zod';
import type { Caller, Requirement } from '../../access/caller';
import type { Limits } from '../../config';
import type { PolicyRule } from '../../shapes/policy';
import type { HeldBy } from '../../shapes/review';
import type { TaskControls } from '../../store/contract/common-types';
import type { VaultStore } from '../../store/contract/vault-store';
import type { Author } from '../../store/contract/writer-types';

export interface Context extends TaskControls {
  caller: Caller;
  /** Whom history credits with the changes made. */
  author: Author;
  /**
   * Set for an agent. `heldBy` says why its changes need review, and `brake` how many files its run may destroy
   * without.
   */
  review?: { heldBy?: HeldBy; brake: number };
  vault: VaultStore;
  /** Whether the vault is copied to a bucket, which refuses some names. */
  isMirrored?: boolean;
  limits: Limits;
  /** The most bytes of JSON that the answer may take. */
  maxBytes: number;
  /** The size to aim for, if the answer can be split into pages. At most `maxBytes`. */
  pageBytes: number;
  /**
   * If the work is heavy, throws, and the whole operation runs again on a worker thread. Call it before changing
   * anything. On a worker it does nothing.
   */
  restartOnWorkerIf(isHeavy: boolean): void;
}

/** An operation's place in the REST API. Its handler is in `app/api`, at the same address. */
export interface Route {
  /** `{name}` stands for the argument of that name. */
  address: `${'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE'} /api/${string}`;
  /** Its heading in the route reference, and its tag in OpenAPI. */
  group: (typeof ROUTE_GROUPS)[number];
  /** Only where the route's arguments differ from the operation's. */
  input?: z.ZodObject;
  /** Only where the route's answer differs from the operation's. */
  output?: z.ZodType;
  /** The media type of a request body that is not JSON. The arguments are then in the query string. */
  bodyType?: string;
  /** The media type of an answer that is not JSON. */
  answerType?: string;
}

export const ROUTE_GROUPS = [
  'Notes',
  'Files',
  'Finding',
  'History',
  'Review',
  'Prompts',
  'Vault',
  'Account',
  'Server',
] as const;

/** The paths that the activity log keeps from an answer. */
export interface LoggedPaths {
  /** Replaces the `path` argument, which may be spelled loosely. */
  path?: string;
  /** The files whose content the caller received. */
  read?: string[];
}

/** How the stages of `perform` treat an operation. Most operations need none of these. */
export interface Traits<Output = unknown> {
  /** The default rule for agents' calls. The operator's policy can override it. */
  policy?: PolicyRule;
  /** Other tools that run this operation. A policy can name each of them too. */
  aliases?: readonly string[];
  /** The tool that does the same to a single note. A policy rule for that tool also applies to this call. */
  follows?(input: Record<string, unknown>): string | undefined;
  /** For an owner's operation: whether this call changes what is stored. */
  changes?(input: Record<string, unknown>): boolean;
  /** By default the log keeps the answer's `path`, and no file counts as read. */
  logged?(output: Output): LoggedPaths;
  /** Its paths always name notes, so `Plan` means `Plan.md` even if a folder has that name. */
  takesOnlyNotes?: true;
  /** It writes the contents of a zip, which the scan for sensitive data cannot see. */
  readsArchive?: true;
  /** Clients call it on their own, for example when connecting. Policy applies, but only failures are logged and traced. */
  isRoutine?: true;
  /** It is as cheap as a ping and needed to connect, so it counts against no rate limit. */
  isFree?: true;
  /** It runs even while the vault's folder is unavailable. */
  worksWithoutFolder?: true;
}

/**
 * One thing that can be done to a vault, through any door. Run it with `perform`.
 * OpenAPI, the route reference, policy and the activity log all read this declaration.
 */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output = unknown> extends Traits<
  NoInfer<Output>
> {
  name: string;
  /** One line, for people. */
  summary: string;
  requires: Requirement;
  route?: Route;
  input: Input;
  output: z.ZodType<Output>;
  run(context: Context, input: z.output<Input>): Promise<Output>;
}

export function defineOperation<Input extends z.ZodObject, Output>(
  operation: Operation<Input, Output>,
): Operation<Input, Output> {
  return operation;
}

/** The `logged` trait of an operation that answers with one file's content. */
export function loggedAsRead({ path }: { path?: string }): LoggedPaths {
  return { path, read: path === undefined ? undefined : [path] };
}

/** The name of the argument that a route takes from its address, if any. */
export function argumentIn({ address }: Route): string | undefined {
  return /\{(\w+)\}/.exec(address)?.[1];
}
