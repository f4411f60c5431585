import { type AccessLevel, accessLevel } from '../shapes/account';

/** Weakest first. */
const LEVELS = accessLevel.options;

export function levelsUpTo(most: AccessLevel): AccessLevel[] {
  return LEVELS.slice(0, LEVELS.indexOf(most) + 1);
}

/** A level includes those below it. */
export function scopesOf(access: AccessLevel): string[] {
  return levelsUpTo(access).map((level) => `notes:${level}`);
}

export const SCOPES = scopesOf('write');

/**
 * Lowers `most` to the access that the scopes name, given as a list or separated by spaces. Unknown scopes are
 * ignored.
 */
export function accessWithin(most: AccessLevel, scopes: unknown): AccessLevel {
  const given: unknown[] = Array.isArray(scopes)
    ? scopes
    : typeof scopes === 'string'
      ? scopes.split(' ')
      : [];
  const named = LEVELS.findLast((level) => given.includes(`notes:${level}`));
  return named && levelsUpTo(most).includes(named) ? named : most;
}
