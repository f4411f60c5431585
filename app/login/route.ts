import { CredentialsSignin } from 'next-auth';
import { callerForCookie } from '@/lib/http/cookie';
import { signIn } from '@/lib/http/next-auth';
import { redirect } from '@/lib/http/responses';
import { openRoute } from '@/lib/http/route';

export const GET = openRoute(async (request, services) => {
  const token = new URL(request.url).searchParams.get('token');
  try {
    if (token) await signIn('link', { token, redirect: false, redirectTo: '/' });
    return redirect(token ? '/' : '/signin');
  } catch (error) {
    if (!(error instanceof CredentialsSignin)) throw error;
    // Clicking the same link again is no failure for someone it has already signed in.
    return redirect(
      (await callerForCookie(services, request.headers.get('cookie'))) ? '/' : '/signin?error=link',
    );
  }
});

/** A link checker's probe must not use the link up. */
export function HEAD(): Response {
  return new Response(null);
}
