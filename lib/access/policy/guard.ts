import type { Config } from '../../config';
import type { Policy } from '../../shapes/policy';
import type { Caller } from '../caller';
import { RateLimit } from '../rate-limit';
import { CallCheck, type PolicyTools } from './call-check';
import { readPolicyFile } from './policy-file';
import { type Allowance, resolveRules, type Subject } from './rules';
import { loadScanner, type Scanner } from './scanner';

/** What policy needs for as long as the process runs. */
export class Guard implements PolicyTools {
  readonly scanner: Scanner;
  private readonly operator: Policy;
  private readonly limiters = new Map<string, RateLimit>();

  constructor(
    readonly config: Config,
    readonly toolNames: readonly string[],
  ) {
    this.operator = readPolicyFile(config.policyFile, toolNames);
    this.scanner = loadScanner(config.scannerFile);
  }

  check(caller: Caller, subject: Subject): CallCheck {
    const ruling = resolveRules(subject, this.operator, caller.policy ?? {}, this.config.rateLimit);
    return new CallCheck(this, caller, subject, ruling);
  }

  limiter({ tool, calls, period }: Allowance): RateLimit {
    const isSetting = !tool && period === 'minute' && calls === this.config.rateLimit;
    const each = period === 'hour' ? 'an hour' : 'a minute';
    const description = `${calls} ${each}${tool ? ` for ${tool}` : ''}${isSetting ? ' (TEPHRA_RATE_LIMIT)' : ''}`;
    let limiter = this.limiters.get(description);
    if (!limiter)
      this.limiters.set(
        description,
        (limiter = new RateLimit(calls, period === 'hour' ? 3600 : 60, description)),
      );
    return limiter;
  }
}
