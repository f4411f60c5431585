import type { Caller } from '../access/caller';
import { answerAddress, issueCode, readAuthorizationRequest } from '../access/oauth/authorization';
import { parseFolders } from '../access/tokens';
import { isTephraError } from '../errors';
import { accessLevel } from '../shapes/account';
import type { Services } from '../vault/core/services';

const MOST_FOLDERS = 100;

/** The client's whole request goes in one parameter, so that its parameters cannot be mistaken for the page's. */
export function consentAddress(request: string, more: Record<string, string> = {}): string {
  return `/oauth/consent?${new URLSearchParams({ request, ...more })}`;
}

export function signInToAuthorize(request: string): string {
  return `/signin?${new URLSearchParams({ next: `/oauth/authorize?${request}` })}`;
}

/**
 * Returns `undefined` for an invalid choice. An empty list must not be returned for "only these", since it means
 * the whole vault.
 */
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

/** The address to redirect to next. `form` is absent until the person has answered. */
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
  // Back to the consent page, which shows the error, or asks again if another user has signed in since.
  if (!request || form?.get('user') !== userId) return consentAddress(query);
  if (form.get('decision') !== 'allow') return answerAddress(config, request, { error: 'access_denied' });

  const access = accessLevel.catch('read').parse(form.get('access'));
  const folders = chosenFolders(services, form);
  if (!folders) return consentAddress(query, { retry: access });
  return answerAddress(config, request, {
    code: await issueCode(services, userId, request, { access, folders }),
  });
}
