import { aliasIn, type Claims } from '../identity';

/** The program that a token was issued to. `appid` is in Entra's version 1 tokens. */
export function clientOf(claims: Claims): unknown {
  return claims.cid ?? claims.client_id ?? claims.azp ?? claims.appid;
}

/** Keycloak gives each client a user of its own, and notes the client's address in that user's tokens. */
function isServiceAccount(claims: Claims): boolean {
  const name = `service-account-${String(clientOf(claims))}`.toLowerCase();
  return (
    (claims.clientHost ?? claims.clientAddress) !== undefined ||
    [claims.preferred_username, claims.username].some((given) => String(given).toLowerCase() === name)
  );
}

/** Entra sends `idtyp` only if asked to, but puts scopes only in a person's tokens. */
function isAppOnly(claims: Claims): boolean {
  return (
    claims.idtyp === 'app' || (aliasIn(claims) !== undefined && (claims.scp ?? claims.scope) === undefined)
  );
}

/** Whether a client got this token for itself, although its `sub` is not the client's id. */
export function isClientsOwn(claims: Claims): boolean {
  return isServiceAccount(claims) || isAppOnly(claims);
}
