import {
  type CallLimits,
  type Policy,
  type PolicyAction,
  type PolicyRule,
  type ScanLevel,
  scanLevel,
} from '../../shapes/policy';

const USUAL_THROTTLE_SECONDS = 1;

/** The call that the rules are looked up for. */
export interface Subject {
  /** The operation, and then the tool if that has another name. Rules for either apply. */
  names: readonly string[];
  /** Another tool whose action and scan also apply, unless one of `names` has a rule of its own. */
  follows?: string;
  isChange: boolean;
  defaults?: PolicyRule;
}

/** What one source of rules says about a call. All verdicts apply together, so the strictest wins. */
export interface Verdict {
  action: PolicyAction;
  throttleSeconds: number;
  /** Where the rule comes from, as in "Blocked by …". */
  source: string;
}

export interface Allowance {
  /** A tool's name, or `undefined` for all of a token's calls together. */
  tool: string | undefined;
  calls: number;
  period: 'minute' | 'hour';
}

export interface Ruling {
  allowances: Allowance[];
  verdicts: Verdict[];
  scan: ScanLevel;
}

export function toVerdict({ action = 'allow', throttle_seconds }: PolicyRule, source: string): Verdict {
  return {
    action,
    throttleSeconds: action === 'throttle' ? (throttle_seconds ?? USUAL_THROTTLE_SECONDS) : 0,
    source,
  };
}

function ruleFor(
  { all, tools = {} }: Policy,
  { names, isChange }: Subject,
  defaults?: PolicyRule,
): PolicyRule {
  // Only changes can wait for approval, so `require_approval` for all tools does not affect reads.
  const general =
    all?.action === 'require_approval' && !isChange ? { ...all, action: 'allow' as const } : all;
  return Object.assign({}, defaults, general, ...names.map((name) => tools[name])) as PolicyRule;
}

function followedRule({ tools = {} }: Policy, { names, follows }: Subject): PolicyRule {
  return (follows && !names.some((name) => tools[name]) && tools[follows]) || {};
}

function allowancesOf(tool: string | undefined, ...limits: (CallLimits | undefined)[]): Allowance[] {
  return (['minute', 'hour'] as const).flatMap((period) => {
    const calls = Math.min(...limits.map((limit) => limit?.[`per_${period}`] || Infinity));
    return calls === Infinity ? [] : { tool, calls, period };
  });
}

/**
 * Starts from the tool's defaults. The operator's policy overrides them, and the token's can only tighten the
 * result.
 */
export function resolveRules(subject: Subject, operator: Policy, token: Policy, rateLimit: number): Ruling {
  // TEPHRA_RATE_LIMIT=0 turns off the default limits. Limits written in a policy still apply.
  const defaults = rateLimit === 0 ? { ...subject.defaults, per_minute: 0, per_hour: 0 } : subject.defaults;
  const [theirs, own] = [ruleFor(operator, subject, defaults), ruleFor(token, subject)];
  const followed = [followedRule(operator, subject), followedRule(token, subject)];
  const scans = [theirs.scan ?? 'standard', own.scan, ...followed.map(({ scan }) => scan)];
  return {
    allowances: [
      ...allowancesOf(undefined, { per_minute: rateLimit, ...operator.total }, token.total),
      ...allowancesOf(subject.names[0], theirs, own),
    ],
    verdicts: [
      toVerdict(theirs, "the server's policy"),
      toVerdict(own, "this token's policy"),
      ...followed
        .filter(({ action }) => action)
        .map((rule) => toVerdict(rule, `the rule for ${subject.follows}`)),
    ],
    scan: scanLevel.options.findLast((level) => scans.includes(level)) ?? 'standard',
  };
}
