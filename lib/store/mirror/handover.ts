import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../../log';
import type { Bucket } from './bucket';
import { type Claim, readClaim, readRecord } from './records';

/**
 * In a redeploy the old server keeps running while the new one restores. Through these two files the new server
 * asks the old one to stop accepting changes and finish copying.
 */

const REQUEST_FILE = 'handover-request.json';
const ANSWER_FILE = 'handover-answer.json';
/** How long to wait for the old server to answer. Every start after a crash waits this long. */
const ANSWER_PATIENCE_MS = 3000;
const COPY_PATIENCE_MS = 120_000;
const RENEWAL_MS = 10_000;
/** A request not renewed for this long is ignored: its server died while starting. */
export const LAPSE_MS = 90_000;
/** Time for changes in progress to finish. */
const SETTLING_MS = 500;

interface Request {
  id: string;
  /** The claim owner that is asked to hand over. */
  owner: string;
  renewed: number;
}

interface Answer {
  to: string;
  /** Set once everything is copied. */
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

/** Asks the server that holds `claim`, if it is still running, to stop accepting changes, then runs `takeOver`. */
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
  /** Returns the newest snapshots, or `undefined` if any copy failed. */
  copyEverything(): Promise<Claim['snapshots'] | undefined>;
}

/** The old server's side of a handover: it checks for a request and answers it. */
export class HandoverWatch {
  isAsked = false;
  private answered: string | undefined;
  /** The last renewal, and when it was seen by this machine's clock, since the two clocks may differ. */
  private seen = { renewed: 0, at: 0 };

  constructor(private readonly incumbent: Incumbent) {}

  async look(owner: string): Promise<void> {
    const { incumbent } = this;
    const request = await readRecord<Request>(incumbent.bucket, REQUEST_FILE);
    if (request && request.renewed !== this.seen.renewed)
      this.seen = { renewed: request.renewed, at: Date.now() };
    if (request?.owner !== owner || Date.now() - this.seen.at > LAPSE_MS) {
      // Resume accepting changes only if the new server did not take the mirror over.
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
