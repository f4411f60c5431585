import * as z from 'zod';

export const policyAction = z.enum(['allow', 'warn', 'throttle', 'require_approval', 'block']);
export type PolicyAction = z.infer<typeof policyAction>;

/** Least strict first. */
export const scanLevel = z.enum(['none', 'standard', 'strict']);
export type ScanLevel = z.infer<typeof scanLevel>;

export const LONGEST_THROTTLE_SECONDS = 30;

/** 0 sets no limit. */
const callLimits = z.strictObject({
  per_minute: z.number().int().min(0).optional(),
  per_hour: z.number().int().min(0).optional(),
});
export type CallLimits = z.infer<typeof callLimits>;

export const policyRule = callLimits.extend({
  action: policyAction.optional(),
  throttle_seconds: z.number().positive().max(LONGEST_THROTTLE_SECONDS).optional(),
  scan: scanLevel.optional(),
});
export type PolicyRule = z.infer<typeof policyRule>;

/** The operator's file and a token's own settings have this one shape. */
export const policy = z.strictObject({
  /** For all of a token's calls together. */
  total: callLimits.optional(),
  /** Applies to every tool, each on its own. */
  all: policyRule.optional(),
  tools: z.record(z.string().max(100), policyRule).optional(),
});
export type Policy = z.infer<typeof policy>;
