import * as z from 'zod';
import { TephraError } from '../../errors';
import { ARGUMENT_NAME } from '../../markdown/prompt/placeholders';
import { abbreviate } from '../../markdown/text';
import type { ArgumentValue, PromptArgument } from '../../shapes/prompts';
import { isRecord } from '../core/arguments';

const TYPES = ['string', 'number', 'integer', 'boolean', 'note'] as const;
const TYPE_ALIASES = new Map<string, PromptArgument['type']>([
  ['text', 'string'],
  ['str', 'string'],
  ['float', 'number'],
  ['int', 'integer'],
  ['bool', 'boolean'],
]);

const FORMS: Partial<Record<PromptArgument['type'], [pattern: RegExp, expected: string]>> = {
  number: [/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i, 'a number'],
  integer: [/^[-+]?\d+$/, 'a whole number'],
  boolean: [/^(true|false)$/i, 'true or false'],
};

/** A value as it is filled in. MCP sends every argument as text. */
function textOf({ type }: PromptArgument, value: ArgumentValue): string {
  return FORMS[type] ? String(value).trim().toLowerCase() : String(value);
}

/** If the value is not valid for its argument, the words that complete "must be …". */
function unmet(argument: PromptArgument, value: ArgumentValue): string | undefined {
  const text = textOf(argument, value);
  const options = argument.options?.map((option) => textOf(argument, option));
  if (options && !options.includes(text)) return `one of ${abbreviate(options.join(', '), 300)}`;
  const [pattern, expected] = FORMS[argument.type] ?? [];
  return pattern?.test(text) === false ? expected : undefined;
}

export const argumentValue = z.union(
  [z.string(), z.number(), z.boolean()],
  'must be text, a number, true or false',
);

/** Also accepts a quoted `"false"`, as a text property stores it, and older YAML's `yes` and `no`. */
export const flag = z.union(
  [z.boolean(), z.stringbool({ truthy: ['true', 'yes', 'on'], falsy: ['false', 'no', 'off'] })],
  'must be true or false',
);

const declaration = z
  .strictObject({
    name: z
      .string('is missing')
      .regex(
        new RegExp(`^${ARGUMENT_NAME.source}$`, 'u'),
        'must start with a letter, and hold only letters, digits, - and _',
      ),
    type: z.enum(TYPES, `must be one of ${TYPES.join(', ')}`).optional(),
    description: z.string('must be text').max(1000).optional(),
    required: flag.optional(),
    default: argumentValue.optional(),
    options: z.array(argumentValue, 'must be a list').min(1).max(200).optional(),
  })
  .transform(({ type = 'string', required, ...rest }): PromptArgument => ({
    ...rest,
    type,
    required: rest.default === undefined && required !== false,
  }))
  .superRefine((argument, context) => {
    const expected = argument.default === undefined ? undefined : unmet(argument, argument.default);
    if (expected) context.addIssue({ code: 'custom', path: ['default'], message: `must be ${expected}` });
  });

/** An emptied property is null in YAML, and means the same as none. */
export function withoutNulls(values: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
}

function typeNamed(written: unknown): PromptArgument['type'] | undefined {
  const word = typeof written === 'string' ? written.toLowerCase() : '';
  return TYPE_ALIASES.get(word) ?? TYPES.find((type) => type === word);
}

/** What follows `name:` is a declaration, a type or a description. */
function declarationOf([name, rest]: [string, unknown]): Record<string, unknown> {
  if (isRecord(rest)) return { ...rest, name };
  return typeNamed(rest) ? { name, type: rest } : { name, description: rest };
}

function asDeclaration(entry: unknown): unknown {
  if (!isRecord(entry)) return { name: entry };
  const [first, ...others] = Object.entries(entry);
  // The short form, `- topic: What about`. A lone key such as `type` is instead a declaration that lacks its
  // name.
  const isShort =
    first && others.length === 0 && (isRecord(first[1]) || !Object.hasOwn(declaration.in.shape, first[0]));
  // Accept JSON Schema's and MCP's names for the same fields.
  const { enum: options, title, type, ...rest } = withoutNulls(isShort ? declarationOf(first) : entry);
  return withoutNulls({
    options: options ?? null,
    description: title ?? null,
    type: typeNamed(type) ?? type ?? null,
    ...rest,
  });
}

/** Accepts a list, a map by name, or one string of names separated by commas. */
function asDeclarations(written: unknown): unknown {
  if (typeof written === 'string')
    return written.split(',').flatMap((name) => (name.trim() ? [{ name: name.trim() }] : []));
  const list: unknown = isRecord(written) ? Object.entries(written).map(declarationOf) : written;
  return Array.isArray(list) ? list.map(asDeclaration) : list;
}

export const declarations = z.preprocess(
  asDeclarations,
  z
    .array(declaration, 'must be a list')
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'names one twice'),
);

/**
 * The text for each argument. With `isPreview`, a missing one keeps its placeholder and an unknown one is
 * ignored.
 */
export function valuesFor(
  declared: readonly PromptArgument[],
  given: Record<string, ArgumentValue | null>,
  isPreview: boolean,
): Map<string, string | undefined> {
  const names = declared.map(({ name }) => name);
  const refuse = (problem: string): TephraError =>
    new TephraError('invalid_input', `${problem}. Correct the arguments and try again.`);
  const unknown = isPreview ? undefined : Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw refuse(
      `Unknown argument "${abbreviate(unknown)}". This prompt takes: ${names.join(', ') || 'none'}`,
    );

  const values = new Map<string, string | undefined>();
  for (const argument of declared) {
    const typed = Object.hasOwn(given, argument.name) ? given[argument.name] : undefined;
    // Forms send an empty field for one that was left out.
    const value = (typed === '' ? undefined : typed) ?? argument.default;
    const expected = value === undefined ? undefined : unmet(argument, value);
    if (expected) throw refuse(`"${argument.name}" must be ${expected}`);
    if (value !== undefined) values.set(argument.name, textOf(argument, value));
    else if (!argument.required) values.set(argument.name, '');
    else if (isPreview) values.set(argument.name, undefined);
    else throw refuse(`"${argument.name}" is required`);
  }
  return values;
}
