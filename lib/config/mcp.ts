import * as z from 'zod';
import { LEAST_RESULT_BYTES, LIMIT_SETTINGS } from './limits';
import { onOrOff, type ReadSetting, wholeNumber } from './read';

export interface McpConfig {
  /** Other sites whose pages may call the endpoint; `*` is any. */
  origins: string[];
  jsonOnly: boolean;
  stateful: boolean;
  maxSessions: number;
  sessionSeconds: number;
  /** The size of a page, where that is less than the limit on a result. */
  pageBytes: number | undefined;
  /** Limits that replace `resultBytes`, by the tool's name in lower case. */
  resultBytes: Record<string, number>;
}

/** Gemini CLI cuts the middle out of a result over 40,000 characters, and Codex at about 10,000 tokens. */
const PAGE_BYTES = 36_000;

export const RESULT_BYTES_PREFIX = 'TEPHRA_MAX_RESULT_BYTES_';

/** Any scheme is allowed, since editors and browser extensions have their own. */
const origins = z
  .string()
  .transform((text) =>
    text
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  )
  .refine(
    (list) => list.every((entry) => /^(\*|[a-z][a-z\d+.-]*:\/\/[^/?#@*]+\/?)$/.test(entry)),
    'must be * or a list of origins with no path, such as https://app.example.com',
  )
  .transform((list) =>
    list.map((entry) => entry.replace(/\/$/, '').replace(/^(https:.*):443$|^(http:.*):80$/, '$1$2')),
  );

/** `names` are those of all settings, since each tool can have one of its own. */
export function loadMcpConfig(setting: ReadSetting, names: readonly string[]): McpConfig {
  const resultBytes = names.flatMap((name): [string, number][] => {
    const bytes = name.startsWith(RESULT_BYTES_PREFIX) && setting(name, wholeNumber(LEAST_RESULT_BYTES));
    return bytes ? [[name.slice(RESULT_BYTES_PREFIX.length).toLowerCase(), bytes]] : [];
  });
  return {
    origins: setting('TEPHRA_MCP_ORIGINS', origins) ?? [],
    jsonOnly: setting('TEPHRA_MCP_JSON', onOrOff) ?? false,
    stateful: setting('TEPHRA_MCP_STATEFUL', onOrOff) ?? false,
    maxSessions: setting('TEPHRA_MCP_MAX_SESSIONS', wholeNumber(1)) ?? 1000,
    sessionSeconds: setting('TEPHRA_MCP_SESSION_SECONDS', wholeNumber(1, 604_800)) ?? 1800,
    // An operator who sets the limit gets pages of that size.
    pageBytes: setting(LIMIT_SETTINGS.resultBytes[0], z.string()) ? undefined : PAGE_BYTES,
    resultBytes: Object.fromEntries(resultBytes),
  };
}
