import { isRecord, parseJson } from '../../vault/core/arguments';

function withoutNull(record: Record<string, unknown>, ...keys: string[]): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(record).filter(([key, value]) => value !== null || !keys.includes(key)),
  );
}

/** A prompt's arguments are all text, and an empty one is left out. */
function asPromptValue(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : (value ?? '');
}

function loosenArguments(method: string, given: unknown): unknown {
  const values = typeof given === 'string' ? parseJson(given.trim() || '{}') : given;
  if (method !== 'prompts/get' || !isRecord(values)) return values;
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, asPromptValue(value)]));
}

/**
 * Repairs two things that real clients send and the SDK would refuse: null for a missing value, and arguments as
 * a JSON string.
 */
export function loosenMessage(message: unknown): unknown {
  if (!isRecord(message) || typeof message.method !== 'string') return message;
  if (!isRecord(message.params)) return withoutNull(message, 'params');
  const params = withoutNull(message.params, 'arguments', 'cursor');
  if ('arguments' in params) params.arguments = loosenArguments(message.method, params.arguments);
  return { ...message, params };
}
