import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../../log';
import type { Bucket } from './bucket';
import { type Claim, readClaim, readRecord } from './records';

/**
 * In a redeploy the old server keeps running while the new one restores. Through these two files the new server
 * asks the old one to stop accepting changes and finish copying. Each has a mount of its own, so whatever one
 * writes can take the bucket's `delayMs` to reach the other, and can overtake what was written before it.
 */

const REQUEST_FILE = 'handover-request.json';
const ANSWER_FILE = 'handover-answer.json';
/** How long the old server may take to answer, besides the delay each way. A start after a crash waits for all. */
const ANSWER_PATIENCE_MS = 3000;
const COPY_PATIENCE_MS = 120_000;
const POLL_MS = 200;
const RENEWAL_MS = 10_000;
/** A request not renewed for this long, and the delay, is ignored: its server died while starting. */
export const LAPSE_MS = 90_000;
/** Time for changes to the accounts to finish, since they are not counted as those to vaults are. */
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

/** Waits until all that was written by `time` can be read here. The other machine's clock may be ahead. */
async function awaitArrival({ delayMs }: Bucket, time = 0): Promise<void> {
  const left = Math.min(delayMs, time + delayMs - Date.now());
  if (left > 0) await sleep(left);
}

/** Waits for the holder of `claim` to finish copying, stop, or prove dead. Returns the claim as it then stands. */
async function awaitCopying(bucket: Bucket, claim: Claim, id: string): Promise<Claim> {
  const patience = ANSWER_PATIENCE_MS + 2 * bucket.delayMs;
  log.info({ seconds: patience / 1000 }, 'Asking the last server to hand over, in case it still runs');
  for (const started = Date.now(); ; await sleep(POLL_MS)) {
    const waited = Date.now() - started;
    const answer = await readRecord<Answer>(bucket, ANSWER_FILE);
    const latest = (await readClaim(bucket)) ?? claim;
    if (latest.isComplete || latest.owner !== claim.owner) return latest;
    if (answer?.to === id && answer.snapshots) {
      await awaitArrival(bucket, Date.now());
      return { ...latest, snapshots: answer.snapshots };
    }
    if (waited > patience + (answer?.to === id ? COPY_PATIENCE_MS : 0)) {
      log.warn('The last run ended before it had copied everything, so its last changes may be lost');
      return latest;
    }
  }
}

async function renewUntil(signal: AbortSignal, ask: () => Promise<void>): Promise<void> {
  while (await sleep(RENEWAL_MS, true, { signal }).catch(() => false)) await ask().catch(() => undefined);
}

/** Asks the server that holds `claim`, if it is still running, to stop accepting changes, then runs `takeOver`. */
export async function withHandover(
  bucket: Bucket,
  claim: Claim | undefined,
  takeOver: (claim: Claim | undefined) => Promise<void>,
): Promise<void> {
  if (!claim || claim.isComplete) {
    await awaitArrival(bucket, claim?.stopped);
    return takeOver(claim);
  }
  const [id, { owner }, asking] = [randomUUID(), claim, new AbortController()];
  const ask = (): Promise<void> =>
    bucket.write(REQUEST_FILE, JSON.stringify({ id, owner, renewed: Date.now() } satisfies Request));
  await ask();
  const renewing = renewUntil(asking.signal, ask);
  // After a success the request stays, since its removal could reach the old server before the new claim does.
  const spent = [ANSWER_FILE];
  try {
    const latest = await awaitCopying(bucket, claim, id);
    if (latest.owner === owner && !latest.isComplete) return await takeOver(latest);
    // That server has stopped meanwhile, or a third has taken its place.
    asking.abort();
    await renewing;
    await withHandover(bucket, latest, takeOver);
  } catch (error) {
    spent.push(REQUEST_FILE);
    throw error;
  } finally {
    asking.abort();
    await renewing;
    for (const file of spent) await bucket.remove(file).catch(() => undefined);
  }
}

export interface Incumbent {
  bucket: Bucket;
  assertOwner(): Promise<void>;
  /** Waits for the changes that are under way. */
  changesEnded(): Promise<void>;
  /** Returns the newest snapshots, or `undefined` if any copy failed. */
  copyEverything(): Promise<Claim['snapshots'] | undefined>;
}

/** The old server's side of a handover: it checks for a request and answers it. */
export class HandoverWatch {
  isAsked = false;
  private answered: string | undefined;
  /** The last renewal, and when it was seen by this machine's clock, since the two clocks may differ. */
  private seen = { renewed: 0, at: 0 };
  private lastAsked = 0;

  constructor(private readonly incumbent: Incumbent) {}

  /** From then on nothing more may be written to the mirror: the next server's claim may not show here yet. */
  get hasHandedOver(): boolean {
    return this.answered !== undefined;
  }

  async look(owner: string): Promise<void> {
    const { bucket } = this.incumbent;
    const request = await readRecord<Request>(bucket, REQUEST_FILE);
    if (request && request.renewed !== this.seen.renewed)
      this.seen = { renewed: request.renewed, at: Date.now() };
    if (request?.owner === owner && Date.now() - this.seen.at <= LAPSE_MS + bucket.delayMs) {
      [this.isAsked, this.lastAsked] = [true, Date.now()];
      if (this.answered !== request.id) await this.answer(request.id);
    } else if (this.isAsked && Date.now() - this.lastAsked >= bucket.delayMs) {
      // Resume only if the new server did not take the mirror over. Its claim has had time to arrive.
      await this.incumbent.assertOwner();
      [this.isAsked, this.answered] = [false, undefined];
    }
  }

  private async answer(to: string): Promise<void> {
    const { incumbent } = this;
    const write = (snapshots?: Answer['snapshots']): Promise<void> =>
      incumbent.bucket.write(ANSWER_FILE, JSON.stringify({ to, snapshots } satisfies Answer));
    await write();
    await Promise.all([sleep(SETTLING_MS), incumbent.changesEnded()]);
    const snapshots = await incumbent.copyEverything();
    if (!snapshots) return;
    await write(snapshots);
    this.answered = to;
  }
}
