import { createHmac } from 'node:crypto';
import { findSensitive } from '../../access/policy/find-sensitive';
import type { Limits } from '../../config';
import { isTephraError } from '../../errors';
import type { CallDetail } from '../../shapes/activity';
import type { CallEntry } from '../../store/activity/types';
import { pathProblem } from '../../store/vault-path';
import { isRecord } from './arguments';

/** What the activity log may keep of a call: names and numbers, but no token and no note's text. */

const READS = ['read_note', 'get_outline', 'get_prompt'];
const MOST_LISTED = 50;
const WITHHELD = '(withheld: it holds sensitive data)';

/** Keyed, so that a short text cannot be found by guessing it. */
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

/** A reason is shown in Activity and its export, and to every token that reads the note's history. */
export function keptReason(reason: string | undefined): string | undefined {
  return reason !== undefined && holdsSecret(reason) ? WITHHELD : reason;
}

/** A mixed-up argument could be anything, so only what reads as a path is kept. */
export function keptPath(value: unknown, limits: Limits): string | undefined {
  const isPath = typeof value === 'string' && !pathProblem(value.replace(/^\.\/|\/$/g, ''), limits);
  return isPath && !holdsSecret(value) ? value : undefined;
}

export function keptQuery(value: unknown, limits: Limits): string | undefined {
  if (typeof value !== 'string' || value.length > limits.queryCharacters) return undefined;
  return findSensitive(value).length > 0 ? WITHHELD : value;
}

/** The members of the answers that are worth keeping. */
interface Answer {
  status?: string;
  path?: string;
  proposal_id?: string;
  pending?: number;
  file?: { path: string };
  notes?: { path: string }[];
  results?: { path: string; score: number }[];
}

export function describeAnswer(
  operation: string,
  output: unknown,
): Pick<CallEntry, 'outcome' | 'path'> & { detail: Partial<CallDetail> } {
  const { status, path, proposal_id, pending, file, notes, results } = (
    isRecord(output) ? output : {}
  ) as Answer;
  const named = operation === 'move_note' ? undefined : (path ?? file?.path);
  const isRead = named !== undefined && (READS.includes(operation) || file !== undefined);
  const isPending = operation !== 'get_proposal' && (status === 'pending' || Boolean(pending));
  return {
    outcome: isPending ? 'pending' : 'ok',
    path: named,
    detail: {
      proposal_id,
      read: isRead
        ? [named]
        : operation === 'read_notes'
          ? notes?.slice(0, MOST_LISTED).map((note) => note.path)
          : undefined,
      results: results?.slice(0, MOST_LISTED).map((hit) => ({ path: hit.path, score: hit.score })),
    },
  };
}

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
