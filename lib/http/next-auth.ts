import NextAuth from 'next-auth';
import Credentials from 'next-auth/providers/credentials';
import { redeemSignInLink, startSession } from '../access/sign-in';
import { log } from '../log';
import { usesSecureCookies } from './cookie';
import { runtime } from './runtime';

const SESSION_SECONDS = 30 * 86_400;

export const { handlers, signIn, signOut } = NextAuth(() => {
  const { services } = runtime();
  return {
    secret: services.secret,
    trustHost: true,
    useSecureCookies: usesSecureCookies(services.config),
    session: { strategy: 'jwt', maxAge: SESSION_SECONDS },
    pages: { signIn: '/signin', error: '/signin' },
    providers: [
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
      async jwt({ token, user }) {
        if (user?.id) return { sub: user.id, name: user.name, sid: await startSession(services, user.id) };
        return (await services.accounts.sessionUser(String(token.sid))) ? token : null;
      },
    },
    events: {
      async signOut(message) {
        if ('token' in message) await services.accounts.removeSession(String(message.token?.sid));
      },
    },
    // A used link or an old cookie is no fault of the server's.
    logger: { error: (error) => log.info({ cause: error.name }, 'A sign-in was refused') },
  };
});
