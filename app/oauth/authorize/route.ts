import { nextStep, signInToAuthorize } from '@/lib/http/consent';
import { callerForCookie } from '@/lib/http/cookie';
import { redirect } from '@/lib/http/responses';
import { openRoute } from '@/lib/http/route';

/**
 * Sign-in comes first, so that an anonymous visitor can neither be redirected nor make the server fetch
 * anything.
 */
export const GET = openRoute(async (request, services) => {
  const query = new URL(request.url).searchParams.toString();
  const caller = await callerForCookie(services, request.headers.get('cookie'));
  return redirect(caller ? await nextStep(services, caller, query) : signInToAuthorize(query));
});
