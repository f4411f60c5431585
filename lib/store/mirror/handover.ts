import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../../log';
import type { Bucket } from './bucket';
import { type Claim, readClaim, readRecord } from './records';

/** In a redeploy the old server goes on serving while the new one restores, and must stop taking changes first. */

const REQUEST_FILE = 'handover-request.json';
const ANSWER_FILE = 'handover-answer.json';
/** What a start after a crash costs, since nobody is there to answer. */
const ANSWER_PATIENCE_MS = 3000;
const COPY_PATIENCE_MS = 120_000;
const RENEWAL_MS = 10_000;
/** A request that is no longer renewed is from a server that died while starting. */
export const LAPSE_MS = 90_000;
/** For changes that were under way. */
const SETTLING_MS = 500;

interface Request {
  id: string;
  /** Who is asked. */
  owner: string;
  renewed: number;
}

interface Answer {
  to: string;
  /** Once everything is copied. */
  snapshots?: Claim['snapshots'];
}

async function awaitCopying(bucket: Bucket, id: string): Promise<Answer['snapshots']> {
  for (const started = Date.now(); ; await sleep(200)) {
    const waited = Date.now() - started;
    const answer = await readRecord<Answer>(bucket, ANSWER_FILE);
    if (answer?.to === id && answer.snapshots) return answer.snapshots;
    if (waited > (answer?.to === id ? COPY_PATIENCE_MS : ANSWER_PATIENCE_MS)) return undefined;
  }
}

/** Runs `takeOver` with the server that holds `claim`, if it is still there, taking no changes. */
export async function withHandover(
  bucket: Bucket,
  claim: Claim | undefined,
  takeOver: (claim: Claim | undefined) => Promise<void>,
): Promise<void> {
  if (!claim || claim.isComplete) return takeOver(claim);
  const [id, { owner }] = [randomUUID(), claim];
  const ask = (): Promise<void> =>
    bucket.write(REQUEST_FILE, JSON.stringify({ id, owner, renewed: Date.now() } satisfies Request));
  let asking = ask();
  await asking;
  const renewal = setInterval(() => (asking = asking.then(ask).catch(() => undefined)), RENEWAL_MS);
  try {
    const snapshots = await awaitCopying(bucket, id);
    const latest = (await readClaim(bucket)) ?? claim;
    if (!snapshots && !latest.isComplete)
      log.warn('The last run ended before it had copied everything, so its last changes may be lost');
    await takeOver(snapshots && !latest.isComplete ? { ...latest, snapshots } : latest);
  } finally {
    clearInterval(renewal);
    await asking;
    for (const file of [REQUEST_FILE, ANSWER_FILE]) await bucket.remove(file).catch(() => undefined);
  }
}

export interface Incumbent {
  bucket: Bucket;
  assertOwner(): Promise<void>;
  /** Gives the newest snapshots, or nothing if some copying failed. */
  copyEverything(): Promise<Claim['snapshots'] | undefined>;
}

/** The running server's side. */
export class HandoverWatch {
  isAsked = false;
  private answered: string | undefined;
  /** By this machine's clock, which the other's need not match. */
  private seen = { renewed: 0, at: 0 };

  constructor(private readonly incumbent: Incumbent) {}

  async look(owner: string): Promise<void> {
    const { incumbent } = this;
    const request = await readRecord<Request>(incumbent.bucket, REQUEST_FILE);
    if (request && request.renewed !== this.seen.renewed)
      this.seen = { renewed: request.renewed, at: Date.now() };
    if (request?.owner !== owner || Date.now() - this.seen.at > LAPSE_MS) {
      // It goes on only if the other server failed to start.
      if (this.isAsked) await incumbent.assertOwner();
      this.isAsked = false;
      return;
    }
    this.isAsked = true;
    if (this.answered === request.id) return;
    const answer = (snapshots?: Answer['snapshots']): Promise<void> =>
      incumbent.bucket.write(ANSWER_FILE, JSON.stringify({ to: request.id, snapshots } satisfies Answer));
    await answer();
    await sleep(SETTLING_MS);
    const snapshots = await incumbent.copyEverything();
    if (!snapshots) return;
    await answer(snapshots);
    this.answered = request.id;
  }
}
