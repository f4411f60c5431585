import { oauthError } from '@/lib/access/oauth/errors';
import { registerClient } from '@/lib/access/oauth/registration';
import { oauthRoute, preflight, readSmallBody } from '@/lib/http/oauth';
import { json } from '@/lib/http/responses';

function parse(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    throw oauthError('invalid_client_metadata', 'The body must be JSON.');
  }
}

export const POST = oauthRoute(async (request, services) => {
  // The last address is the one that the nearest proxy saw. Next fills it in where there is none.
  await services.registrations.count(request.headers.get('x-forwarded-for')?.split(',').at(-1)?.trim() ?? '');
  return json(await registerClient(services, parse(await readSmallBody(request, services))), { status: 201 });
});
export const OPTIONS = preflight;
