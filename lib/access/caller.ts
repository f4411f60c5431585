import { TephraError } from '../errors';
import { foldName, isInside } from '../markdown/paths';
import type { AccessLevel } from '../shapes/account';
import type { Policy } from '../shapes/policy';
import type { Actor } from '../store/contract/common-types';

/** Who is calling and what they may do. Plain data, so that it can be handed to a worker thread. */
export interface Caller {
  /** The account that is signed in, or that issued the token. */
  userId: string;
  /** The one vault that this call can reach. */
  vaultId: string;
  /** A person's role in that vault. A token never has one. */
  role?: 'owner';
  actor: Actor;
  access: AccessLevel;
  /** Empty for the whole vault. */
  folders: readonly string[];
  /** The token's own rules, which can only tighten the operator's. */
  policy?: Policy;
  /** How the caller was authenticated. A local process needs no credential, since it can open the files anyway. */
  credential:
    | { kind: 'session' | 'token'; id: string }
    | { kind: 'company'; id: string; expires: number }
    | { kind: 'process' };
}

/**
 * What an operation or route asks of its caller.
 *
 * - `read`: any access.
 * - `write`: access to write or to propose. The change may be held for review.
 * - `maintain`: access to write, for work that cannot be held.
 * - `owner`: the owner's role in the vault, as for undo, purge and review.
 * - `person`: a person and not a token, for their own account.
 */
export type Requirement = 'read' | 'write' | 'maintain' | 'owner' | 'person';

/** Each account has one vault, stored under the account's id. */
export function vaultIdOf(userId: string): string {
  return userId;
}

export function personCaller(userId: string, credential: Caller['credential'], name = userId): Caller {
  return {
    userId,
    vaultId: vaultIdOf(userId),
    role: 'owner',
    actor: { kind: 'person', id: userId, name },
    access: 'write',
    folders: [],
    credential,
  };
}

export function isOwner({ role, actor }: Caller): boolean {
  return role === 'owner' && actor.kind === 'person';
}

export function meets(caller: Caller, requirement: Requirement): boolean {
  if (requirement === 'owner') return isOwner(caller);
  if (requirement === 'person') return caller.actor.kind === 'person';
  if (requirement === 'maintain') return caller.access === 'write';
  return requirement === 'read' || caller.access !== 'read';
}

export function authorize(caller: Caller, requirement: Requirement): void {
  if (meets(caller, requirement)) return;
  if (caller.actor.kind === 'person')
    throw new TephraError('forbidden', "Only the vault's owner can do this.");
  throw new TephraError(
    'forbidden',
    requirement === 'person' || requirement === 'owner'
      ? 'A token cannot do this. Sign in through the browser.'
      : "This token cannot change the vault. Ask the vault's owner for one with write access.",
  );
}

export function canReach({ folders }: Pick<Caller, 'folders'>, path: string): boolean {
  return folders.length === 0 || folders.some((folder) => isInside(foldName(path), foldName(folder)));
}

/** The error is the same whether or not the path exists, so it reveals nothing. */
export function authorizePath(caller: Caller, path: string): void {
  if (canReach(caller, path)) return;
  const folders = caller.folders.map((folder) => `"${folder}"`).join(', ');
  throw new TephraError(
    'forbidden',
    `This token reaches only these folders: ${folders}. Use a path in one of them.`,
  );
}
