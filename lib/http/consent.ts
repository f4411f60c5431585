import type { Caller } from '../access/caller';
import { answerAddress, issueCode, readAuthorizationRequest } from '../access/oauth/authorization';
import { parseFolders } from '../access/tokens';
import { isTephraError } from '../errors';
import { accessLevel } from '../shapes/account';
import type { Services } from '../vault/core/services';

const MOST_FOLDERS = 100;

/** The request travels whole in one parameter, so that none of the client's can pose as the page's own. */
export function consentAddress(request: string, more: Record<string, string> = {}): string {
  return `/oauth/consent?${new URLSearchParams({ request, ...more })}`;
}

export function signInToAuthorize(request: string): string {
  return `/signin?${new URLSearchParams({ next: `/oauth/authorize?${request}` })}`;
}

/** Nothing if the choice is not usable: "only these" with none must never mean the whole vault. */
function chosenFolders(services: Services, form: URLSearchParams): string[] | undefined {
  if (form.get('reach') === 'all') return [];
  const named = [...form.getAll('folder'), form.get('other')?.trim() ?? ''].filter(Boolean);
  try {
    return named.length > 0 && named.length <= MOST_FOLDERS ? parseFolders(services, named) : undefined;
  } catch (error) {
    if (isTephraError(error)) return undefined;
    throw error;
  }
}

/** Where an authorization request leads: with no `form`, before the person has answered. */
export async function nextStep(
  services: Services,
  { userId }: Caller,
  query: string,
  form?: URLSearchParams,
): Promise<string> {
  const { config } = services;
  const request = await readAuthorizationRequest(services, userId, new URLSearchParams(query)).catch(
    (error: unknown) => (isTephraError(error) ? undefined : Promise.reject(error)),
  );
  if (request?.fault) return answerAddress(config, request, request.fault);
  // The page says what is wrong, and asks again if someone else has signed in since it was shown.
  if (!request || form?.get('user') !== userId) return consentAddress(query);
  if (form.get('decision') !== 'allow') return answerAddress(config, request, { error: 'access_denied' });

  const access = accessLevel.catch('read').parse(form.get('access'));
  const folders = chosenFolders(services, form);
  if (!folders) return consentAddress(query, { retry: access });
  return answerAddress(config, request, {
    code: await issueCode(services, userId, request, { access, folders }),
  });
}
