import * as z from 'zod';
import type { ProviderConfig } from '../config/access';
import type { Profile } from '../store/accounts/account-store';
import { hashOf } from './secrets';

export type Claims = Record<string, unknown>;

/** A person as a provider reports them. Only the issuer and subject identify them. */
export interface Identity extends Profile {
  issuer: string;
  subject: string;
  name: string;
}

const organisations = z.array(z.object({ preferred_username: z.string() })).catch([]);

/** Reduces a name from a provider or client to one short line, without characters that reorder or hide text. */
export function displayName(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  const line = value.replace(/[\p{Cc}\p{Bidi_Control}\s]+/gu, ' ').trim();
  return [...line].slice(0, 100).join('') || undefined;
}

export function withoutEndingSlash(issuer: string): string {
  return new URL(issuer).href.replace(/\/$/, '');
}

/** Entra gives a person another `sub` in each application. Their `oid` is the same in all, within one tenant. */
export function aliasIn({ tid, oid }: Claims): string | undefined {
  return typeof tid === 'string' && typeof oid === 'string' && tid && oid ? `${tid}/${oid}` : undefined;
}

/** `sources` are one account's claims, from its ID token and its user info. The id is taken from the first. */
export function identityFrom(
  { id: provider, issuer, idClaim }: Pick<ProviderConfig, 'id' | 'issuer' | 'idClaim'>,
  ...sources: Claims[]
): Identity | undefined {
  const subject = sources[0]?.[idClaim];
  if ((typeof subject !== 'string' && typeof subject !== 'number') || subject === '') return undefined;
  const claims = Object.assign({}, ...sources) as Claims;
  const userName = claims[provider === 'github' ? 'login' : 'preferred_username'];
  return {
    provider,
    issuer: withoutEndingSlash(issuer),
    subject: String(subject),
    name: [claims.name, userName, claims.email, claims.sub].map(displayName).find(Boolean) ?? String(subject),
    userName: typeof userName === 'string' ? userName : undefined,
    // Some providers send the flag as a string.
    verifiedEmails: sources.flatMap(({ email, email_verified }) =>
      typeof email === 'string' && String(email_verified) === 'true' ? [email] : [],
    ),
    organisations:
      provider === 'huggingface' ? organisations.parse(claims.orgs).map((org) => org.preferred_username) : [],
  };
}

/**
 * The id is derived from the identity, so users get their vaults back even if the accounts database is lost. The
 * "_" keeps it apart from names made on the command line. Never change the formula: every user would lose their
 * vault.
 */
export function userIdOf({ issuer, subject }: Pick<Identity, 'issuer' | 'subject'>): string {
  return `_${hashOf(`${issuer}\n${subject}`).slice(0, 32)}`;
}
