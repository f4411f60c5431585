import { operationRoute } from '@/lib/http/route';
import { getPrompt } from '@/lib/vault/prompts/get-prompt';
import { listPrompts } from '@/lib/vault/prompts/list-prompts';

export const GET = operationRoute(listPrompts);
export const POST = operationRoute(getPrompt);
