import type { Warning } from './notes';

export type ArgumentValue = string | number | boolean;

export interface PromptArgument {
  name: string;
  type: 'string' | 'number' | 'integer' | 'boolean' | 'note';
  required: boolean;
  description?: string;
  default?: ArgumentValue;
  options?: ArgumentValue[];
}

/** What one version of a prompt says of itself. */
export interface PromptFacts {
  description?: string;
  tags: string[];
  /** Passed to the caller as written: Tephra runs no model. */
  model?: Record<string, unknown>;
  arguments: PromptArgument[];
}

export interface PromptSummary extends PromptFacts {
  name: string;
  title: string;
  /** Absent for a built-in prompt. */
  path?: string;
  status: 'active' | 'disabled' | 'broken' | 'duplicate';
  /** The version that a caller gets who asks for none. */
  version: number;
  latest_version: number;
  labels: Record<string, number>;
  uses: number;
  warnings: Warning[];
  /** A built-in prompt as the text of a note. */
  source?: string;
}

export interface PromptList {
  prompts: PromptSummary[];
  next_cursor?: string;
  indexing?: boolean;
}

export interface PromptVersion {
  version: number;
  sha256: string;
  at: string;
  actor: string;
  reason?: string;
  labels: string[];
  uses: number;
  last_used?: string;
  arguments: PromptArgument[];
  /** Why this version cannot be served. */
  problem?: string;
}

export interface PromptVersions {
  versions: PromptVersion[];
  next_cursor?: string;
}

export type PromptRole = 'system' | 'user' | 'assistant';

export type PromptMessage = { role: PromptRole } & (
  { text: string } | { image: { path: string; mime_type: string; base64: string } }
);

export interface EmbeddedFile {
  path: string;
  version: number;
  sha256: string;
}

export interface FilledPrompt extends Omit<PromptFacts, 'arguments'> {
  name: string;
  path?: string;
  version: number;
  /** Of the file's bytes at that version. */
  sha256: string;
  labels: string[];
  messages: PromptMessage[];
  /** A version pins the prompt's own text; what it embeds is read as it is now. */
  embeds: EmbeddedFile[];
  warnings: Warning[];
}
