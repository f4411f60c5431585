import { stringify, type Scalar } from 'yaml';

const OPTIONS = {
  lineWidth: 0,
  blockQuote: false,
  singleQuote: false,
  doubleQuotedAsJSON: true,
  aliasDuplicateObjects: false,
  flowCollectionPadding: false,
} as const;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Equality of JSON values, whatever the order of their keys. */
export function sameValue(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => sameValue(item, b[index]));
  }
  if (!isRecord(a) || !isRecord(b)) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && sameValue(a[key], b[key]))
  );
}

/** Whether block style gives the value lines of its own. */
export function takesLines(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

/** Block-style lines, each indented, with no line end after the last. */
export function blockYaml(value: unknown, indent: string, lineEnd: string): string {
  return stringify(value, OPTIONS)
    .slice(0, -1)
    .split('\n')
    .map((line) => indent + line)
    .join(lineEnd);
}

/** One line that is valid inside `[…]` and `{…}`. */
export function flowYaml(value: unknown): string {
  return stringify([value], { ...OPTIONS, collectionStyle: 'flow' })
    .trim()
    .slice(1, -1)
    .trim()
    .replace(/\n */g, ' ');
}

/** A value for the rest of a line, in the quotes of the scalar that it replaces. */
export function inlineYaml(value: unknown, quotes?: Scalar.Type): string {
  if (typeof value !== 'string') return flowYaml(value);
  if (quotes === 'QUOTE_DOUBLE' || /\p{Cc}/u.test(value)) return JSON.stringify(value);
  if (quotes === 'QUOTE_SINGLE') return `'${value.replaceAll("'", "''")}'`;
  return blockYaml([value], '', '\n').slice('- '.length);
}
