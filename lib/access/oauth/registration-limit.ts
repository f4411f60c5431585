import { RateLimit } from '../rate-limit';
import { hashOf } from '../secrets';

const HOUR_SECONDS = 3600;
const ADDRESSES_AT_FULL_RATE = 20;

/** Anyone may register a client, so registrations are limited for each address and in total. */
export class RegistrationLimit {
  private readonly each: RateLimit;
  private readonly all: RateLimit;

  constructor(perHour: number) {
    const total = perHour * ADDRESSES_AT_FULL_RATE;
    this.each = new RateLimit(perHour, HOUR_SECONDS, `${perHour} an hour (TEPHRA_OAUTH_REGISTRATIONS)`);
    this.all = new RateLimit(total, HOUR_SECONDS, `${total} an hour in all (TEPHRA_OAUTH_REGISTRATIONS)`);
  }

  async count(address: string): Promise<void> {
    // Without a proxy a caller can forge its address. A short hash bounds the number of counters that this can
    // create.
    await this.each.count(hashOf(address).slice(0, 4));
    await this.all.count('all');
  }
}
