/** The stages that hold an agent's call to the operator's policy and its token's. */
import type { CallCheck } from '../../access/policy/call-check';
import { isRecord } from './arguments';
import type { Call, CallRequest } from './call';
import { decisionFacts } from './decision-facts';
import type { Context } from './operation';

/** Gathers the rules that apply to a call. A person's call has none. */
export function policyFor({
  services,
  caller,
  operation,
  rawInput,
  via,
}: CallRequest): CallCheck | undefined {
  if (caller.actor.kind !== 'token') return undefined;
  return services.guard.check(caller, {
    names: [...new Set([operation.name, via.tool ?? operation.name])],
    follows: operation.follows?.(isRecord(rawInput) ? rawInput : {}),
    isChange: operation.requires === 'write',
    defaults: operation.policy,
  });
}

/** Blocks or slows the call, and scans its input. Returns whether its changes must wait for review. */
export async function applyPolicy(
  call: Call,
  input: Record<string, unknown>,
  signal: AbortSignal | undefined,
): Promise<Context['review']> {
  const { services, caller, operation, policy, via } = call;
  if (!policy) return undefined;
  const facts = async (): Promise<object> => ({ door: via.door, ...(await decisionFacts(call, input)) });
  const needsApproval = await policy.decide(facts, signal);
  if (operation.readsArchive && policy.scan === 'strict')
    policy.block('A zip cannot be scanned.', 'Write its files one by one.');
  await policy.scanInput(input);

  const heldBy = caller.access === 'propose' ? 'access' : needsApproval ? 'policy' : undefined;
  return { heldBy, brake: services.config.brake };
}
