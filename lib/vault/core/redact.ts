/** What the activity log may keep of a call's arguments: names and numbers, but no token and no note's text. */
import { createHmac } from 'node:crypto';
import { findSensitive } from '../../access/policy/find-sensitive';
import type { Limits } from '../../config';
import { pathProblem } from '../../store/contract/vault-path';
import { isRecord } from './arguments';

const WITHHELD = '(withheld: it holds sensitive data)';

/** The hash is keyed, so that short arguments cannot be recovered by guessing. */
export function hashArguments(secret: string, input: unknown): string {
  const hash = createHmac('sha256', secret);
  for (const [name, value] of Object.entries(isRecord(input) ? input : { input }).sort(([a], [b]) =>
    a < b ? -1 : 1,
  )) {
    if (value === undefined) continue;
    hash.update(`${JSON.stringify(name)}${typeof value}`);
    hash
      .update(value instanceof Uint8Array || typeof value === 'string' ? value : JSON.stringify(value))
      .update('\0');
  }
  return hash.digest('hex');
}

function holdsSecret(text: string): boolean {
  return findSensitive(text).some((kind) => /key|token/.test(kind));
}

/** Withholds a reason that holds a secret, since every token that reads the note's history sees it. */
export function keptReason(reason: string | undefined): string | undefined {
  return reason !== undefined && holdsSecret(reason) ? WITHHELD : reason;
}

/** An agent may put anything in a path argument by mistake, so only a valid path is kept. */
export function keptPath(value: unknown, limits: Limits): string | undefined {
  const isPath = typeof value === 'string' && !pathProblem(value.replace(/^\.\/|\/$/g, ''), limits);
  return isPath && !holdsSecret(value) ? value : undefined;
}

export function keptQuery(value: unknown, limits: Limits): string | undefined {
  if (typeof value !== 'string' || value.length > limits.queryCharacters) return undefined;
  return findSensitive(value).length > 0 ? WITHHELD : value;
}
