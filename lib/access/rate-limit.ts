import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { TephraError } from '../errors';

/** Counts calls by key. A limit of 0 means no limit. */
export class RateLimit {
  private readonly limiter: RateLimiterMemory | undefined;

  constructor(
    calls: number,
    seconds: number,
    /** Completes "The limit is …". */
    private readonly description: string,
  ) {
    this.limiter = calls > 0 ? new RateLimiterMemory({ points: calls, duration: seconds }) : undefined;
  }

  async count(key: string): Promise<void> {
    try {
      await this.limiter?.consume(key);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const wait = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      const message = `Too many calls: the limit is ${this.description}. Wait ${wait} s and try again.`;
      throw new TephraError('rate_limited', message, { retry_after: wait });
    }
  }
}
