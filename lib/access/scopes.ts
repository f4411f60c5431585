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

/** `most`, lowered to what a list or a spaced string of scopes names. Other services' scopes change nothing. */
export function accessWithin(most: AccessLevel, scopes: unknown): AccessLevel {
  const given: unknown[] = Array.isArray(scopes)
    ? scopes
    : typeof scopes === 'string'
      ? scopes.split(' ')
      : [];
  const named = LEVELS.findLast((level) => given.includes(`notes:${level}`));
  return named && levelsUpTo(most).includes(named) ? named : most;
}
