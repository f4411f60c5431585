import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type OAuth2Server from '@node-oauth/oauth2-server';
import { SignJWT } from 'jose';
import { publicOrigin } from '../../config';
import { log } from '../../log';
import type { Ticket } from '../../store/accounts/oauth-store';
import { hasActiveAccount } from '../account-status';
import type { Authority } from '../authority';
import { TICKET_PREFIX } from '../bearer';
import { accessWithin, scopesOf } from '../scopes';
import { hashOf, newSecret } from '../secrets';
import { GRANT_TYPES } from './metadata';
import { hostOfRedirect } from './redirect-uris';

export type GrantModel = Omit<
  OAuth2Server.AuthorizationCodeModel & OAuth2Server.RefreshTokenModel,
  'getAccessToken' | 'saveAuthorizationCode'
>;

/**
 * Parallel calls make a client refresh several times at once. If the operator allows no reuse, each refresh
 * is delayed this long, and repeats within that time are still accepted.
 */
const OVERLAP_MS = 1000;

/** The library passes its "user" object from step to step, so we carry the redeemed ticket in it. */
const ticketOf = (user: OAuth2Server.User): Ticket => user as Ticket;

/** Adapts our records to the OAuth library's model, for one token request from an authenticated client. */
export function grantModel(authority: Authority, clientId: string, form: URLSearchParams): GrantModel {
  const { accounts, config } = authority;
  const { accessSeconds, reuseSeconds } = config.access.oauth;
  const client = { id: clientId, grants: GRANT_TYPES };

  async function find(secret: string): Promise<Ticket | undefined> {
    const ticket = await accounts.oauth.ticket(hashOf(secret));
    return ticket?.clientId === clientId && (await hasActiveAccount(authority, ticket.userId))
      ? ticket
      : undefined;
  }

  /**
   * Marks a code or refresh token as used. A second use, after `leewayMs`, means that it may be stolen, so the
   * whole grant is revoked.
   */
  async function useUp({ hash, userId, grantId }: Ticket, leewayMs: number): Promise<boolean> {
    if (await accounts.oauth.useTicket(hash, leewayMs)) return true;
    if (await accounts.revokeToken(userId, grantId))
      log.warn(
        { user: userId, grant: grantId },
        'A code or refresh token was used twice: its grant is revoked',
      );
    return false;
  }

  return {
    getClient: async () => client,

    async getAuthorizationCode(authorizationCode) {
      const ticket = await find(authorizationCode);
      if (!ticket?.consent) return undefined;
      const { redirectUri, codeChallenge, access } = ticket.consent;
      return {
        authorizationCode,
        expiresAt: new Date(ticket.expires),
        // OAuth 2.1 lets a client omit the redirect URI here, since PKCE gives the same protection.
        redirectUri: form.has('redirect_uri') ? redirectUri : '',
        codeChallenge,
        codeChallengeMethod: 'S256',
        scope: scopesOf(access),
        client,
        user: ticket,
      };
    },
    revokeAuthorizationCode: ({ user }) => useUp(ticketOf(user), 0),

    async getRefreshToken(refreshToken) {
      const ticket = await find(refreshToken);
      const grant = ticket && !ticket.consent && (await accounts.token(ticket.grantId));
      if (!ticket || !grant) return undefined;
      return {
        refreshToken,
        scope: scopesOf(accessWithin(grant.access, form.get('scope'))),
        client,
        user: ticket,
      };
    },
    async revokeToken({ user }) {
      const isGood = await useUp(ticketOf(user), OVERLAP_MS + reuseSeconds * 1000);
      if (isGood && reuseSeconds === 0) await sleep(OVERLAP_MS);
      return isGood;
    },

    generateRefreshToken: async () => TICKET_PREFIX + newSecret(),
    async generateAccessToken(_client, user, scope) {
      const { userId, grantId, resource } = ticketOf(user);
      return new SignJWT({ grant: grantId, client_id: clientId, scope: scope.join(' ') })
        .setProtectedHeader({ alg: 'HS256', typ: 'at+jwt' })
        .setIssuer(publicOrigin(config))
        .setSubject(userId)
        .setAudience(resource)
        .setJti(randomUUID())
        .setIssuedAt()
        .setExpirationTime(Math.ceil(Date.now() / 1000) + accessSeconds)
        .sign(await authority.tokenKey);
    },

    async saveToken(issued, _client, user) {
      const token = { ...issued, client, user } as OAuth2Server.Token;
      const { consent, ...ticket } = ticketOf(user);
      const expires = Number(token.refreshTokenExpiresAt);
      if (consent) {
        await accounts.addToken({
          id: ticket.grantId,
          userId: ticket.userId,
          name: consent.clientName,
          access: consent.access,
          folders: consent.folders,
          link: false,
          client: { id: clientId, host: hostOfRedirect(consent.redirectUri) },
          created: Date.now(),
          expires,
          lastUsed: null,
        });
      } else await accounts.extendToken(ticket.grantId, expires);
      await accounts.oauth.addTicket({
        ...ticket,
        hash: hashOf(String(token.refreshToken)),
        expires,
        used: null,
      });
      return token;
    },
  };
}
