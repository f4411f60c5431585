import NextAuth, { type Account, type Profile } from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { admit } from '../access/admission';
import type { Authority } from '../access/authority';
import { aliasIn, identityFrom } from '../access/identity';
import { furtherClaims } from '../access/provider-profile';
import { callerForSession, redeemSignInLink, startSession } from '../access/sign-in';
import { log } from '../log';
import { usesSecureCookies } from './cookie';
import { toNextAuthProvider } from './providers';
import { runtime } from './runtime';

const SESSION_SECONDS = 30 * 86_400;

async function admitAccount(
  authority: Authority,
  account: Account,
  profile: Profile = {},
): Promise<Awaited<ReturnType<typeof admit>> | 'provider'> {
  const provider = authority.config.access.providers.find(({ id }) => id === account.provider);
  if (!provider) return 'provider';
  const further = await furtherClaims(provider, profile, account.access_token);
  const identity = identityFrom(provider, profile, ...further);
  if (!identity) log.warn({ provider: provider.id, claim: provider.idClaim }, 'A sign-in lacks the id claim');
  const admitted = identity ? await admit(authority, identity) : 'provider';
  const alias = aliasIn(profile);
  if (alias && typeof admitted !== 'string') await authority.accounts.setAlias(admitted.id, alias);
  return admitted;
}

function logFailure(error: Error): void {
  const { type = error.name } = error as { type?: string };
  // A used link or an expired cookie is routine, so it is not logged as an error.
  if (['CredentialsSignin', 'JWTSessionError'].includes(type))
    return log.info({ type }, 'A sign-in was refused');
  // Only the message, since the rest of a cause may hold the provider's tokens.
  const cause = (error.cause as { err?: Error } | undefined)?.err ?? error;
  log.warn({ type, cause: cause.message }, 'A sign-in failed');
}

export const { handlers, signIn, signOut } = NextAuth(() => {
  const { services } = runtime();
  return {
    secret: services.secret,
    trustHost: true,
    useSecureCookies: usesSecureCookies(services.config),
    session: { strategy: 'jwt', maxAge: SESSION_SECONDS },
    pages: { signIn: '/signin', error: '/signin' },
    providers: [
      ...services.config.access.providers.map(toNextAuthProvider),
      Credentials({
        id: 'link',
        credentials: { token: {} },
        async authorize({ token }) {
          const id = typeof token === 'string' ? await redeemSignInLink(services, token) : undefined;
          return id === undefined ? null : { id, name: id };
        },
      }),
    ],
    callbacks: {
      async signIn({ user, account, profile }) {
        if (!account || account.type === 'credentials') return Boolean(account);
        const admitted = await admitAccount(services, account, profile);
        if (typeof admitted === 'string') return `/signin?error=${admitted}`;
        // Replace next-auth's id, which is random at each sign-in. The `jwt` callback receives this same object.
        Object.assign(user, { id: admitted.id, name: admitted.name });
        return true;
      },
      async jwt({ token, user }) {
        if (user?.id) return { sub: user.id, name: user.name, sid: await startSession(services, user.id) };
        return (await callerForSession(services, String(token.sid))) ? token : null;
      },
    },
    events: {
      async signOut(message) {
        if ('token' in message) await services.accounts.removeSession(String(message.token?.sid));
      },
    },
    logger: { error: logFailure },
  };
});
