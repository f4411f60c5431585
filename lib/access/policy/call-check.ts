import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../../config';
import { TephraError } from '../../errors';
import { log } from '../../log';
import type { PolicyReport } from '../../shapes/activity';
import { policyAction, type ScanLevel } from '../../shapes/policy';
import type { Caller } from '../caller';
import type { RateLimit } from '../rate-limit';
import { askDecisionPoint } from './decision-point';
import type { Allowance, Ruling, Subject, Verdict } from './rules';
import { SCAN_FAILED, type Scanner, scanValue } from './scanner';

/**
 * These arguments refer to what is already in the vault. They are not scanned, so an agent can find a secret and
 * remove it.
 */
const UNSCANNED_ARGUMENTS = ['path', 'paths', 'folder', 'find', 'section', 'cursor', 'source', 'id'];

const DOINGS = { warn: 'Flagged', throttle: 'Slowed', require_approval: 'Held for review', block: 'Blocked' };

/** What all checks in a process share. */
export interface PolicyTools {
  config: Config;
  scanner: Scanner;
  limiter(allowance: Allowance): RateLimit;
}

/** Policy's steps for one call by an agent. Each throws its refusal, and notes what it did in `report`. */
export class CallCheck {
  readonly report: PolicyReport = { decision: 'allow' };

  constructor(
    private readonly guard: PolicyTools,
    private readonly caller: Caller,
    private readonly subject: Subject,
    private readonly ruling: Ruling,
  ) {}

  get scan(): ScanLevel {
    return this.ruling.scan;
  }

  async limit(): Promise<void> {
    const key = `${this.caller.userId}/${this.caller.actor.id}`;
    for (const allowance of this.ruling.allowances) await this.guard.limiter(allowance).count(key);
  }

  /** Tells whether the change must wait for approval. */
  async decide(facts: () => Promise<object>, signal?: AbortSignal): Promise<boolean> {
    const [verdicts, tool] = [[...this.ruling.verdicts], this.subject.names.at(-1)];
    const refuses = ({ action }: Verdict): boolean =>
      action === 'block' || (action === 'require_approval' && !this.subject.isChange);
    if (!verdicts.some(refuses)) verdicts.push(...(await this.askOutside(facts)));

    const refusal = verdicts.find(refuses);
    if (refusal)
      this.block(`Blocked by ${refusal.source}.`, `Do without this ${tool} call, or ask the vault's owner.`);
    for (const { action, source } of verdicts)
      if (action !== 'allow') this.note(`${DOINGS[action]} by ${source}.`);
    const actions = verdicts.map(({ action }) => action);
    this.report.decision = policyAction.options.findLast((action) => actions.includes(action)) ?? 'allow';
    if (actions.includes('warn'))
      log.warn({ user: this.caller.userId, agent: this.caller.actor.id, tool }, 'Policy flagged a call');

    const seconds = Math.max(...verdicts.map(({ throttleSeconds }) => throttleSeconds));
    if (seconds > 0) await sleep(seconds * 1000, undefined, { signal });
    return actions.includes('require_approval');
  }

  async scanInput(input: Record<string, unknown>): Promise<void> {
    if (this.scan === 'none') return;
    const scanned = Object.entries(input).flatMap(([name, value]) =>
      UNSCANNED_ARGUMENTS.includes(name) ? [] : [value],
    );
    const kinds = await scanValue(this.guard.scanner, scanned);
    if (kinds.length > 0) this.report.input_findings = kinds;
    if (kinds.length === 0 || this.scan !== 'strict') return;
    if (kinds.includes(SCAN_FAILED)) this.block('The input could not be scanned.', 'Try again later.');
    this.block(`The input holds sensitive data: ${kinds.join(', ')}.`, 'Leave it out and try again.', {
      findings: kinds,
    });
  }

  async scanOutput(output: unknown): Promise<void> {
    const kinds = this.scan === 'none' ? [] : await scanValue(this.guard.scanner, output);
    if (kinds.length > 0) this.report.output_findings = kinds;
  }

  note(text: string): void {
    (this.report.notes ??= []).push(text);
  }

  block(why: string, advice: string, details?: Record<string, unknown>): never {
    this.report.decision = 'block';
    this.note(why);
    throw new TephraError('forbidden', `${why} ${advice}`, details);
  }

  private async askOutside(facts: () => Promise<object>): Promise<Verdict[]> {
    const { decisionPoint } = this.guard.config;
    if (!decisionPoint) return [];
    const { userId, actor, access, folders } = this.caller;
    const { names, isChange } = this.subject;
    const call = { tool: names.at(-1), operation: names[0], is_change: isChange, ...(await facts()) };
    try {
      return [
        await askDecisionPoint(decisionPoint, {
          user: userId,
          token: { id: actor.id, name: actor.name, access, folders },
          ...call,
        }),
      ];
    } catch (error) {
      log.error({ err: error }, 'The decision point gave no answer');
      this.note(
        `The decision point gave no answer, so the call ${decisionPoint.failsOpen ? 'failed open' : 'was refused'}.`,
      );
      if (decisionPoint.failsOpen) return [];
      this.report.decision = 'block';
      throw new TephraError(
        'busy',
        "The server's decision point gave no answer, so calls are refused. Try again later.",
      );
    }
  }
}
