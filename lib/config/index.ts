import { resolve } from 'node:path';
import * as z from 'zod';
import { type AccessConfig, loadAccessConfig } from './access';
import { loadStorageConfig, type StorageConfig } from './storage';

const KIB = 1024;
const MIB = KIB * KIB;
const GIB = KIB * MIB;

/** Each limit's setting and default. */
export const LIMIT_SETTINGS = {
  noteBytes: ['TEPHRA_MAX_NOTE_BYTES', 5 * MIB],
  frontmatterBytes: ['TEPHRA_MAX_FRONTMATTER_BYTES', 64 * KIB],
  yamlAliases: ['TEPHRA_MAX_YAML_ALIASES', 100],
  attachmentBytes: ['TEPHRA_MAX_ATTACHMENT_BYTES', 50 * MIB],
  vaultFiles: ['TEPHRA_MAX_VAULT_FILES', 200_000],
  vaultBytes: ['TEPHRA_MAX_VAULT_BYTES', 5 * GIB],
  pathBytes: ['TEPHRA_MAX_PATH_BYTES', 1024],
  nameBytes: ['TEPHRA_MAX_NAME_BYTES', 255],
  folderDepth: ['TEPHRA_MAX_FOLDER_DEPTH', 32],
  importBytes: ['TEPHRA_MAX_IMPORT_BYTES', GIB],
  queryCharacters: ['TEPHRA_MAX_QUERY_CHARACTERS', 1000],
  queryDepth: ['TEPHRA_MAX_QUERY_DEPTH', 32],
  regexMilliseconds: ['TEPHRA_MAX_REGEX_MS', 2000],
  pendingProposals: ['TEPHRA_MAX_PROPOSALS', 1000],
  resultBytes: ['TEPHRA_MAX_RESULT_BYTES', 60_000],
} as const;

export type Limits = Record<keyof typeof LIMIT_SETTINGS, number>;

export interface McpConfig {
  /** Other sites whose pages may call the endpoint; `*` is any. */
  origins: string[];
  jsonOnly: boolean;
  stateful: boolean;
  maxSessions: number;
  sessionSeconds: number;
  /** Limits that replace `resultBytes`, by the tool's name in lower case. */
  resultBytes: Record<string, number>;
}

/** Plain data, so that it can be handed to a worker thread. */
export interface Config extends StorageConfig {
  host: string;
  port: number;
  /** The public origin, when the operator or a Space named one. */
  publicUrl: string | undefined;
  secret: string | undefined;
  /** A folder that serves, in place, as the vault of the user `local`. */
  localVault: string | undefined;
  rateLimit: number;
  openVaults: number;
  pollSeconds: number;
  logLevel: string;
  limits: Limits;
  mcp: McpConfig;
  access: AccessConfig;
  /** 0 keeps for ever. */
  retention: { historyDays: number; activityDays: number };
  /** How many files a run may delete or mostly empty without review. 0 turns the brake off. */
  brake: number;
  policyFile: string | undefined;
  scannerFile: string | undefined;
  decisionPoint: { url: string; token?: string; timeoutMs: number; failsOpen: boolean } | undefined;
  /** How spans are exported, if OpenTelemetry's variables name a receiver. */
  traceProtocol: 'http/protobuf' | 'http/json' | undefined;
}

export class SettingError extends Error {}

function fail(message: string): never {
  throw new SettingError(message);
}

export type Environment = Record<string, string | undefined>;

function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return z
    .string()
    .refine((text) => /^\d+$/.test(text) && +text >= min && +text <= max, `must be a whole number ${range}`)
    .transform(Number);
}

const folder = z.string().transform((path) => resolve(path));

const origin = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^/?#@]+\/?$/i.test(text) && URL.canParse(text),
    'must be an address with no path, such as https://notes.example.com',
  )
  .transform((text) => new URL(text).origin);

const spaceHost = z
  .string()
  // A Space with a domain of its own lists several.
  .transform((hosts) => `https://${hosts.split(',')[0]}`)
  .pipe(origin);

/** Of any scheme, since editors and browser extensions have their own. */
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

const onOrOff = z.stringbool('must be true or false');

const LEAST_RESULT_BYTES = 2000;
export const RESULT_BYTES_PREFIX = 'TEPHRA_MAX_RESULT_BYTES_';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export function loadConfig(environment: Environment = process.env): Config {
  function setting<T>(name: string, schema: z.ZodType<T, string>): T | undefined {
    const text = environment[name]?.trim();
    if (!text) return undefined;
    const parsed = schema.safeParse(text);
    if (!parsed.success) throw new SettingError(`The setting ${name} ${parsed.error.issues[0]?.message}.`);
    return parsed.data;
  }

  const limits = Object.entries(LIMIT_SETTINGS).map(([limit, [name, fallback]]) => [
    limit,
    setting(name, wholeNumber(limit === 'resultBytes' ? LEAST_RESULT_BYTES : 1)) ?? fallback,
  ]);
  const resultBytes = Object.keys(environment).flatMap((name): [string, number][] => {
    const bytes = name.startsWith(RESULT_BYTES_PREFIX) && setting(name, wholeNumber(LEAST_RESULT_BYTES));
    return bytes ? [[name.slice(RESULT_BYTES_PREFIX.length).toLowerCase(), bytes]] : [];
  });

  const decisionUrl = setting(
    'TEPHRA_DECISION_URL',
    z.url({ protocol: /^https?$/, error: 'must be an http or https address' }),
  );
  const protocol = z.enum(['http/protobuf', 'http/json'], 'must be http/protobuf or http/json');
  const exportsTraces =
    Boolean(environment.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT || environment.OTEL_EXPORTER_OTLP_ENDPOINT) &&
    environment.OTEL_SDK_DISABLED?.toLowerCase() !== 'true' &&
    environment.OTEL_TRACES_EXPORTER !== 'none';

  return {
    ...loadStorageConfig(setting),
    host: setting('TEPHRA_HOST', z.string()) ?? '127.0.0.1',
    port: setting('PORT', wholeNumber(0, 65_535)) ?? 3000,
    publicUrl: setting('TEPHRA_URL', origin) ?? setting('SPACE_HOST', spaceHost),
    secret: setting('TEPHRA_SECRET', z.string().min(16, 'must have at least 16 characters')),
    localVault: setting('TEPHRA_VAULT', folder),
    rateLimit: setting('TEPHRA_RATE_LIMIT', wholeNumber(0)) ?? 1200,
    openVaults: setting('TEPHRA_OPEN_VAULTS', wholeNumber(1)) ?? 64,
    pollSeconds: setting('TEPHRA_POLL_SECONDS', wholeNumber(0, 86_400)) ?? 0,
    logLevel:
      setting('TEPHRA_LOG_LEVEL', z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`)) ?? 'info',
    limits: Object.fromEntries(limits) as Limits,
    mcp: {
      origins: setting('TEPHRA_MCP_ORIGINS', origins) ?? [],
      jsonOnly: setting('TEPHRA_MCP_JSON', onOrOff) ?? false,
      stateful: setting('TEPHRA_MCP_STATEFUL', onOrOff) ?? false,
      maxSessions: setting('TEPHRA_MCP_MAX_SESSIONS', wholeNumber(1)) ?? 1000,
      sessionSeconds: setting('TEPHRA_MCP_SESSION_SECONDS', wholeNumber(1, 604_800)) ?? 1800,
      resultBytes: Object.fromEntries(resultBytes),
    },
    access: loadAccessConfig({ setting, wholeNumber, fail }),
    retention: {
      historyDays: setting('TEPHRA_HISTORY_DAYS', wholeNumber(0, 36_500)) ?? 0,
      activityDays: setting('TEPHRA_ACTIVITY_DAYS', wholeNumber(0, 36_500)) ?? 90,
    },
    brake: setting('TEPHRA_BRAKE', wholeNumber(0)) ?? 20,
    policyFile: setting('TEPHRA_POLICY_FILE', folder),
    scannerFile: setting('TEPHRA_SCANNER_FILE', folder),
    decisionPoint: decisionUrl
      ? {
          url: decisionUrl,
          token: setting('TEPHRA_DECISION_TOKEN', z.string()),
          timeoutMs: setting('TEPHRA_DECISION_TIMEOUT_MS', wholeNumber(1, 30_000)) ?? 1000,
          failsOpen: setting('TEPHRA_DECISION_FAIL_OPEN', onOrOff) ?? false,
        }
      : undefined,
    traceProtocol: exportsTraces
      ? (setting('OTEL_EXPORTER_OTLP_TRACES_PROTOCOL', protocol) ??
        setting('OTEL_EXPORTER_OTLP_PROTOCOL', protocol) ??
        'http/protobuf')
      : undefined,
  };
}

/** The address to put in links. A request's own URL shows the bind address, so it cannot serve. */
export function publicOrigin({ publicUrl, host, port }: Config): string {
  if (publicUrl) return publicUrl;
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return new URL(`http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`).origin;
}

/** A limit as messages name it: `5,242,880 (TEPHRA_MAX_NOTE_BYTES)`. */
export function describeLimit(limits: Limits, limit: keyof Limits): string {
  return `${limits[limit].toLocaleString('en')} (${LIMIT_SETTINGS[limit][0]})`;
}
