import { CredentialsSignin } from 'next-auth';
import { callerForCookie } from '@/lib/http/cookie';
import { signIn } from '@/lib/http/next-auth';
import { redirect } from '@/lib/http/responses';
import { openRoute } from '@/lib/http/route';

/**
 * The URL of the provider's sign-in page. next-auth restricts `next` to this site, and logs the cause of a
 * failure.
 */
function startAt(provider: string, next: string | null): Promise<string> {
  return signIn(provider, { redirect: false, redirectTo: next ?? '/' }).then(
    String,
    () => '/signin?error=provider',
  );
}

export const GET = openRoute(async (request, services) => {
  const query = new URL(request.url).searchParams;
  const provider = services.config.access.providers.find(({ id }) => id === query.get('provider'));
  if (provider) return redirect(await startAt(provider.id, query.get('next')));

  const token = query.get('token');
  try {
    if (token) await signIn('link', { token, redirect: false, redirectTo: '/' });
    return redirect(token ? '/' : '/signin');
  } catch (error) {
    if (!(error instanceof CredentialsSignin)) throw error;
    // Someone who is already signed in may click the used link again, so send them to the app.
    return redirect(
      (await callerForCookie(services, request.headers.get('cookie'))) ? '/' : '/signin?error=link',
    );
  }
});

/** A link checker's probe must not use the link up. */
export function HEAD(): Response {
  return new Response(null);
}
