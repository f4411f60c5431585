import * as z from 'zod';
import { page, warning } from './notes';

const argumentValue = z.union([z.string(), z.number(), z.boolean()]);
export type ArgumentValue = z.infer<typeof argumentValue>;

const promptArgument = z.object({
  name: z.string(),
  type: z.enum(['string', 'number', 'integer', 'boolean', 'note']),
  required: z.boolean(),
  description: z.string().optional(),
  default: argumentValue.optional(),
  options: z.array(argumentValue).optional(),
});
export type PromptArgument = z.infer<typeof promptArgument>;

/** What one version of a prompt declares in its frontmatter. */
const promptFacts = z.object({
  description: z.string().optional(),
  tags: z.array(z.string()),
  /** Passed to the caller as written: Tephra runs no model. */
  model: z.record(z.string(), z.unknown()).optional(),
  arguments: z.array(promptArgument),
});
export type PromptFacts = z.infer<typeof promptFacts>;

const promptSummary = promptFacts.extend({
  name: z.string(),
  title: z.string(),
  /** Absent for a built-in prompt. */
  path: z.string().optional(),
  status: z.enum(['active', 'disabled', 'broken', 'duplicate']),
  /** The version served when the caller names none. */
  version: z.number(),
  latest_version: z.number(),
  labels: z.record(z.string(), z.number()),
  uses: z.number(),
  warnings: z.array(warning),
  /** A built-in prompt as the text of a note. */
  source: z.string().optional(),
});
export type PromptSummary = z.infer<typeof promptSummary>;

export const promptList = z.object({ prompts: z.array(promptSummary), ...page });
export type PromptList = z.infer<typeof promptList>;

const promptVersion = z.object({
  version: z.number(),
  sha256: z.string(),
  at: z.string(),
  actor: z.string(),
  reason: z.string().optional(),
  labels: z.array(z.string()),
  uses: z.number(),
  last_used: z.string().optional(),
  arguments: z.array(promptArgument),
  /** Why this version cannot be served. */
  problem: z.string().optional(),
});
export type PromptVersion = z.infer<typeof promptVersion>;

export const promptVersions = z.object({ versions: z.array(promptVersion), next_cursor: page.next_cursor });
export type PromptVersions = z.infer<typeof promptVersions>;

const role = z.enum(['system', 'user', 'assistant']);
export type PromptRole = z.infer<typeof role>;

const promptMessage = z.union([
  z.object({ role, text: z.string() }),
  z.object({ role, image: z.object({ path: z.string(), mime_type: z.string(), base64: z.string() }) }),
]);
export type PromptMessage = z.infer<typeof promptMessage>;

const embeddedFile = z.object({ path: z.string(), version: z.number(), sha256: z.string() });
export type EmbeddedFile = z.infer<typeof embeddedFile>;

export const filledPrompt = promptFacts.omit({ arguments: true }).extend({
  name: z.string(),
  path: z.string().optional(),
  version: z.number(),
  /** The hash of the file's bytes at that version. */
  sha256: z.string(),
  labels: z.array(z.string()),
  messages: z.array(promptMessage),
  /** A version pins the prompt's own text; what it embeds is read as it is now. */
  embeds: z.array(embeddedFile),
  warnings: z.array(warning),
});
export type FilledPrompt = z.infer<typeof filledPrompt>;
