import { type Config, LIMIT_SETTINGS, type Limits, RESULT_BYTES_PREFIX, SettingError } from '../config';
import { TephraError } from '../errors';
import { type BodyLimit, jsonLimit } from '../http/body';

/** `name` is a tool's, or `resources` or `prompts`. */
export function resultLimit({ mcp, limits }: Config, name: string): number {
  return mcp.resultBytes[name] ?? limits.resultBytes;
}

/** The size of a page of a result that comes in pages. */
export function pageSize(config: Config, name: string): number {
  return config.mcp.resultBytes[name] ?? config.mcp.pageBytes ?? config.limits.resultBytes;
}

export function resultTooLarge(config: Config, name: string, advice: string): TephraError {
  const setting =
    name in config.mcp.resultBytes ? RESULT_BYTES_PREFIX + name.toUpperCase() : LIMIT_SETTINGS.resultBytes[0];
  const limit = `${resultLimit(config, name).toLocaleString('en')} (${setting})`;
  return new TephraError('too_large', `The result is too large: the limit in bytes is ${limit}. ${advice}`);
}

/** Catches a misspelt setting, which would silently do nothing. */
export function assertKnownResultLimits({ mcp }: Config, tools: readonly { name: string }[]): void {
  const known = ['resources', 'prompts', ...tools.map(({ name }) => name)];
  const unknown = Object.keys(mcp.resultBytes).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new SettingError(
    `The setting ${RESULT_BYTES_PREFIX}${unknown.toUpperCase()} must end in one of ${known.join(', ').toUpperCase()}.`,
  );
}

/** Room for the largest note as JSON, or the largest attachment as base64. */
export function messageLimit(limits: Limits): BodyLimit {
  const attachment: BodyLimit = {
    bytes: Math.ceil(limits.attachmentBytes * 1.4) + 65_536,
    named: 'attachmentBytes',
    limits,
  };
  return attachment.bytes > jsonLimit(limits).bytes ? attachment : jsonLimit(limits);
}
