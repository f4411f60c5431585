import * as z from 'zod';
import { TephraError } from '../../errors';

/** For these arguments `''` is a real value. For the others, forms and models send it to mean "not given". */
const MAY_BE_EMPTY = new Set(['body', 'content', 'text', 'find', 'query', 'path', 'new_path', 'base64']);
const MOST_PROBLEMS = 5;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function baseType(schema: z.ZodType): string {
  return schema instanceof z.ZodOptional || schema instanceof z.ZodDefault
    ? baseType(schema.unwrap() as z.ZodType)
    : schema.def.type;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Accepts what models and query strings really send: `null` for a missing value, and other types as text. */
function loosen(name: string, value: unknown, schema: z.ZodType): unknown {
  if (value === null || (value === '' && !MAY_BE_EMPTY.has(name))) return undefined;
  const type = baseType(schema);
  if (type === 'string') return typeof value === 'number' ? String(value) : value;
  if (typeof value !== 'string' || !['number', 'boolean', 'record', 'object', 'array'].includes(type))
    return value;
  const parsed = parseJson(type === 'boolean' ? value.toLowerCase() : value);
  return type === 'array' && !Array.isArray(parsed) ? [value] : (parsed ?? undefined);
}

function describeIssue(issue: z.core.$ZodIssue): string {
  const name = `"${issue.path.join('.').slice(0, 100)}"`;
  const isMissing = issue.code === 'invalid_type' && issue.input === undefined;
  return isMissing ? `${name} is required` : `${name}: ${issue.message}`;
}

export function parseArguments<Schema extends z.ZodObject>(schema: Schema, raw: unknown): z.output<Schema> {
  const given = raw ?? {};
  if (!isRecord(given)) throw new TephraError('invalid_input', 'The arguments must be a JSON object.');

  const shape: Record<string, z.ZodType> = schema.shape;
  const loosened: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const field = Object.hasOwn(shape, name) ? shape[name] : undefined;
    if (!field) {
      const known = Object.keys(shape).join(', ') || 'none';
      throw new TephraError(
        'invalid_input',
        `Unknown argument "${name.slice(0, 100)}". The arguments are: ${known}.`,
      );
    }
    loosened[name] = loosen(name, value, field);
  }

  const parsed = schema.safeParse(loosened, { reportInput: true });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.slice(0, MOST_PROBLEMS).map(describeIssue);
  throw new TephraError('invalid_input', `${problems.join('; ')}. Correct the arguments and try again.`);
}
