import { foldName } from '../../markdown/paths';
import type { Exclusion, Scope } from '../contract/common-types';

/** The value for the `:scope` parameter of `inScope`. */
export function scopeParameter(scope: Scope): string | null {
  return scope.length === 0 ? null : JSON.stringify(scope.map((folder) => `${foldName(folder)}/`));
}

/** A condition that holds when the folded path `key` lies within the folders in `:scope`. */
export function inScope(key: string): string {
  return `(:scope IS NULL OR EXISTS (SELECT 1 FROM json_each(:scope) WHERE substr(${key}, 1, length(value)) = value))`;
}

/** The values for the parameters of `NOT_EXCLUDED`. */
export function exclusionParameters(excluded?: Exclusion): Record<'prefixes' | 'excluded', string | null> {
  const listOf = (items: readonly string[] = []): string | null =>
    items.length > 0 ? JSON.stringify(items) : null;
  return { prefixes: listOf(excluded?.prefixes), excluded: listOf(excluded?.paths) };
}

/** A condition on the file `f`. */
export const NOT_EXCLUDED = `(:excluded IS NULL OR f.path NOT IN (SELECT value FROM json_each(:excluded)))
  AND (:prefixes IS NULL
    OR NOT EXISTS (SELECT 1 FROM json_each(:prefixes) WHERE substr(f.path_key, 1, length(value)) = value))`;

/** A condition, which can use an index, that holds when `column` starts with `prefix` and a slash. */
export function below(column: string, prefix: string): string {
  // '0' is the character after '/'.
  return `(${column} > ${prefix} || '/' AND ${column} < ${prefix} || '0')`;
}
