import { operationRoute } from '@/lib/http/route';
import { getPromptVersions, setPromptLabel } from '@/lib/vault/prompts/versions';

export const GET = operationRoute(getPromptVersions);
export const PATCH = operationRoute(setPromptLabel);
