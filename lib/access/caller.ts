import { TephraError } from '../errors';
import { foldName, isInside } from '../markdown/paths';
import type { AccessLevel } from '../shapes/account';
import type { Policy } from '../shapes/policy';
import type { Actor } from '../store/types';

/** Who is calling and what they may do. Plain data, so that it can be handed to a worker thread. */
export interface Caller {
  userId: string;
  actor: Actor;
  access: AccessLevel;
  /** Empty for the whole vault. */
  folders: readonly string[];
  /** The token's own rules, which can only tighten the operator's. */
  policy?: Policy;
  /** What proved it. A local process needs no proof: it can open the files anyway. */
  credential:
    | { kind: 'session' | 'token'; id: string }
    | { kind: 'company'; id: string; expires: number }
    | { kind: 'process' };
}

/** What an operation asks of its caller. A `write` may be held for review; `maintain` cannot be. */
export type Requirement = 'read' | 'write' | 'maintain' | 'person';

export function personCaller(userId: string, credential: Caller['credential'], name = userId): Caller {
  return {
    userId,
    actor: { kind: 'person', id: userId, name },
    access: 'write',
    folders: [],
    credential,
  };
}

export function meets(caller: Caller, requirement: Requirement): boolean {
  if (requirement === 'person') return caller.actor.kind === 'person';
  if (requirement === 'maintain') return caller.access === 'write';
  return requirement === 'read' || caller.access !== 'read';
}

export function authorize(caller: Caller, requirement: Requirement): void {
  if (meets(caller, requirement)) return;
  throw new TephraError(
    'forbidden',
    requirement === 'person'
      ? 'A token cannot do this. Sign in through the browser.'
      : "This token cannot change the vault. Ask the vault's owner for one with write access.",
  );
}

export function canReach({ folders }: Pick<Caller, 'folders'>, path: string): boolean {
  return folders.length === 0 || folders.some((folder) => isInside(foldName(path), foldName(folder)));
}

/** Says the same whether or not anything is at the path. */
export function authorizePath(caller: Caller, path: string): void {
  if (canReach(caller, path)) return;
  const folders = caller.folders.map((folder) => `"${folder}"`).join(', ');
  throw new TephraError(
    'forbidden',
    `This token reaches only these folders: ${folders}. Use a path in one of them.`,
  );
}
