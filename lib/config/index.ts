import * as z from 'zod';
import { type AccessConfig, loadAccessConfig } from './access';
import { type Limits, loadLimits } from './limits';
import { loadMcpConfig, type McpConfig } from './mcp';
import { type Environment, localPath, onOrOff, settingsReader, wholeNumber } from './read';
import { loadStorageConfig, type StorageConfig } from './storage';

export { describeLimit, LIMIT_SETTINGS, type Limits } from './limits';
export { type McpConfig, RESULT_BYTES_PREFIX } from './mcp';
export { type Environment, SettingError } from './read';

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
  /** In days. 0 means for ever. */
  retention: { historyDays: number; activityDays: number };
  /** How many files a run may delete or mostly empty without review. 0 turns the brake off. */
  brake: number;
  policyFile: string | undefined;
  scannerFile: string | undefined;
  decisionPoint: { url: string; token?: string; timeoutMs: number; failsOpen: boolean } | undefined;
  /** How spans are exported, if OpenTelemetry's variables name a receiver. */
  traceProtocol: 'http/protobuf' | 'http/json' | undefined;
}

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

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;

export function loadConfig(environment: Environment = process.env): Config {
  const setting = settingsReader(environment);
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
    localVault: setting('TEPHRA_VAULT', localPath),
    rateLimit: setting('TEPHRA_RATE_LIMIT', wholeNumber(0)) ?? 1200,
    openVaults: setting('TEPHRA_OPEN_VAULTS', wholeNumber(1)) ?? 64,
    pollSeconds: setting('TEPHRA_POLL_SECONDS', wholeNumber(0, 86_400)) ?? 0,
    logLevel:
      setting('TEPHRA_LOG_LEVEL', z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`)) ?? 'info',
    limits: loadLimits(setting),
    mcp: loadMcpConfig(setting, Object.keys(environment)),
    access: loadAccessConfig(setting),
    retention: {
      historyDays: setting('TEPHRA_HISTORY_DAYS', wholeNumber(0, 36_500)) ?? 0,
      activityDays: setting('TEPHRA_ACTIVITY_DAYS', wholeNumber(0, 36_500)) ?? 90,
    },
    brake: setting('TEPHRA_BRAKE', wholeNumber(0)) ?? 20,
    policyFile: setting('TEPHRA_POLICY_FILE', localPath),
    scannerFile: setting('TEPHRA_SCANNER_FILE', localPath),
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

/**
 * The origin to put in links. A request's own URL cannot be used, since it shows the address that the server is
 * bound to.
 */
export function publicOrigin({ publicUrl, host, port }: Config): string {
  if (publicUrl) return publicUrl;
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return new URL(`http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`).origin;
}
