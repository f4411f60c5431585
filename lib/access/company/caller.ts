import type { ProviderConfig } from '../../config/access';
import { TephraError } from '../../errors';
import { accountDisabled, isActive, isStillAdmitted } from '../account-status';
import { admit } from '../admission';
import type { Authority } from '../authority';
import { type Caller, vaultIdOf } from '../caller';
import { aliasIn, type Claims, displayName, identityFrom, userIdOf, withoutEndingSlash } from '../identity';
import { accessWithin } from '../scopes';
import { hashOf } from '../secrets';
import { clientOf, isClientsOwn } from './client-tokens';
import { type CompanyIssuer, refuseCompanyToken } from './issuer';

/** A stream's token is introspected only when it opens. Ending it after this long lets a revocation take effect. */
const INTROSPECTED_STREAM_MS = 5 * 60_000;

/** The sign-in provider that shares its accounts with the token issuer. Their addresses can differ, as at Okta. */
function signInBehind(providers: ProviderConfig[], issuer: string): ProviderConfig | undefined {
  return (
    providers.find((provider) => withoutEndingSlash(provider.issuer) === withoutEndingSlash(issuer)) ??
    providers.find(({ id }) => id === 'oidc')
  );
}

function notJoined(): TephraError {
  return new TephraError('forbidden', 'This account has not joined. Sign in through the browser first.');
}

function isForSignIn(claims: Claims, signIn: ProviderConfig | undefined): boolean {
  return signIn !== undefined && [claims.aud].flat().includes(signIn.clientId);
}

function isAccessToken(claims: Claims, signIn: ProviderConfig | undefined): boolean {
  const kinds = [claims.typ, claims.token_use, claims.token_type];
  if (claims.at_hash !== undefined || kinds.some((kind) => /^(id|refresh|offline)/i.test(String(kind))))
    return false;
  // A token with no scopes whose audience is the sign-in client is an ID token.
  return !isForSignIn(claims, signIn) || (claims.scp ?? claims.scope) !== undefined;
}

export async function callerForCompanyToken(
  authority: Authority,
  company: CompanyIssuer,
  token: string,
): Promise<Caller> {
  const { accounts, config } = authority;
  const claims = await company.check(token);
  const signIn = signInBehind(config.access.providers, company.config.issuer);
  if (!isAccessToken(claims, signIn)) throw refuseCompanyToken('is not an access token');

  // In Okta's access tokens `sub` is the login, and `uid` is what its ID tokens call `sub`.
  const idClaim = company.config.idClaim ?? (claims.uid === undefined ? (signIn?.idClaim ?? 'sub') : 'uid');
  const identity = identityFrom({ id: 'oidc', issuer: company.config.issuer, ...signIn, idClaim }, claims);
  const client = clientOf(claims);
  if (!identity || identity.subject === client || isClientsOwn(claims))
    throw refuseCompanyToken('names no person');

  const alias = aliasIn(claims);
  const known =
    (alias ? await accounts.userByAlias(identity.issuer, alias) : undefined) ??
    (await accounts.user(userIdOf(identity)));
  // This `sub` is for another application than the sign-in's, so a vault made for it would be a second one.
  if (!known && alias && idClaim === 'sub' && signIn && !isForSignIn(claims, signIn)) throw notJoined();

  // Access tokens rarely carry the email or organisations that the join rules need, so use those from the user's
  // last sign-in.
  const subject = known?.subject ?? identity.subject;
  const user =
    known && isStillAdmitted(config, known) ? known : await admit(authority, { ...identity, subject });
  if (user === 'uninvited') throw notJoined();
  if (user === 'disabled' || !isActive(config, user)) throw accountDisabled();

  // Runs and rate limits need an id that stays the same across all tokens of one program and one person.
  const id = `company-${hashOf(`${user.id}\n${String(client)}`).slice(0, 24)}`;
  const expires = Math.min(
    typeof claims.exp === 'number' ? claims.exp * 1000 : Infinity,
    company.config.client ? Date.now() + INTROSPECTED_STREAM_MS : Infinity,
  );
  return {
    userId: user.id,
    vaultId: vaultIdOf(user.id),
    actor: { kind: 'token', id, name: displayName(client) ?? 'Company token' },
    access: accessWithin(company.config.access, claims.scp ?? claims.scope),
    folders: [],
    credential: { kind: 'company', id, expires },
  };
}
