import * as z from 'zod';
import type { Config } from '../../config';
import { LONGEST_THROTTLE_SECONDS, policyAction } from '../../shapes/policy';
import { toVerdict, type Verdict } from './rules';

const SOURCE = 'the decision point';

const decision = z.object({
  allow: z.boolean().optional(),
  action: policyAction.optional(),
  throttle_seconds: z.number().positive().optional(),
  reason: z.string().optional(),
});

/** OPA omits `result` when a rule is undefined, which means deny. */
const answer = z.object({ result: z.union([z.boolean(), decision]).default(false) });

/** Asks by Open Policy Agent's data API. Throws if no usable answer comes in time. */
export async function askDecisionPoint(
  { url, token, timeoutMs }: NonNullable<Config['decisionPoint']>,
  input: Record<string, unknown>,
): Promise<Verdict> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }) },
    body: JSON.stringify({ input }),
    redirect: 'error',
    signal: AbortSignal.timeout(timeoutMs),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`The decision point answered with status ${response.status}`);

  const { result } = answer.parse(JSON.parse(text));
  const { allow, action, throttle_seconds, reason }: z.infer<typeof decision> =
    typeof result === 'boolean' ? { allow: result } : result;
  const rule = {
    action: allow === false ? 'block' : (action ?? (allow ? 'allow' : 'block')),
    throttle_seconds: throttle_seconds && Math.min(throttle_seconds, LONGEST_THROTTLE_SECONDS),
  } as const;
  return toVerdict(rule, reason ? `${SOURCE} (${reason.slice(0, 300)})` : SOURCE);
}
