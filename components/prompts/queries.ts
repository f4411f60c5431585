import type {
  FilledPrompt,
  PromptList,
  PromptSummary,
  PromptVersion,
  PromptVersions,
} from '@/lib/shapes/prompts';
import { list, type Query, refetch } from '../api/queries';
import { request, routeTo } from '../api/request';
import { attempt } from '../ui/toasts';

/** Usage counts are polled, since serving a prompt sends no event. */
export const LIVE_COUNTS = { staleTime: 0, refetchInterval: 15_000 };

export const promptsQuery = list('/api/prompts', (page: PromptList) => page.prompts, 'prompts', 'list');

export function versionsQuery(path: string): Query<PromptVersion[]> {
  return list(routeTo('prompts', path), (page: PromptVersions) => page.versions, 'prompts', 'versions', path);
}

export function previewQuery(
  { name, path }: PromptSummary,
  version: number,
  values: Record<string, string>,
): Query<FilledPrompt> {
  const body = { ...(path ? { path } : { name }), version, arguments: values, preview: true };
  return { queryKey: ['prompts', 'preview', body], queryFn: () => request('POST', '/api/prompts', body) };
}

/** Without a version, removes the label. */
export function moveLabel(path: string, label: string, version?: number): Promise<void> {
  return attempt(async () => {
    await request('PATCH', routeTo('prompts', path), { label, version });
    await refetch('prompts');
  });
}
