export const ARGUMENT_NAME = /\p{L}[\p{L}\p{M}\p{N}_-]{0,63}/u;

/** `{{name}}`, or a backslash that keeps the braces after it as text. */
const PLACEHOLDER = new RegExp(
  `\\\\(?=\\{\\{)\\{\\{|\\{\\{ {0,8}(${ARGUMENT_NAME.source}) {0,8}\\}\\}`,
  'gu',
);

export function placeholdersIn(text: string): string[] {
  return [...text.matchAll(PLACEHOLDER)].flatMap(([, name]) => name ?? []);
}

/** One pass, so that a value is never read as a placeholder. One with no value stays as written. */
export function fillPlaceholders(text: string, valueOf: (name: string) => string | undefined): string {
  return text.replace(PLACEHOLDER, (written, name?: string) =>
    name === undefined ? '{{' : (valueOf(name) ?? written),
  );
}
