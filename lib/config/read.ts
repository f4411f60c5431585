/** Reading one setting, and the parsers that several share. */
import { resolve } from 'node:path';
import * as z from 'zod';

export class SettingError extends Error {}

export type Environment = Record<string, string | undefined>;

/** Gives `undefined` for a setting that is unset or blank, and throws for one that is not valid. */
export type ReadSetting = <T>(name: string, schema: z.ZodType<T, string>) => T | undefined;

export function settingsReader(environment: Environment): ReadSetting {
  return (name, schema) => {
    const text = environment[name]?.trim();
    if (!text) return undefined;
    const parsed = schema.safeParse(text);
    if (!parsed.success) throw new SettingError(`The setting ${name} ${parsed.error.issues[0]?.message}.`);
    return parsed.data;
  };
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number, string> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return z
    .string()
    .refine((text) => /^\d+$/.test(text) && +text >= min && +text <= max, `must be a whole number ${range}`)
    .transform(Number);
}

export const localPath = z.string().transform((path) => resolve(path));

export const onOrOff = z.stringbool('must be true or false');
