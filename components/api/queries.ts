import { QueryClient, type UseQueryOptions } from '@tanstack/react-query';
import type { Me, TokenList } from '@/lib/shapes/account';
import type { Backlinks, Graph, Mentions, Tags, Tree } from '@/lib/shapes/finding';
import type { NoteWithContent, Outline } from '@/lib/shapes/notes';
import type { InboxSummary } from '@/lib/shapes/review';
import type { IndexHealth, VaultSettings } from '@/lib/shapes/vault';
import { isPassing, request, routeTo, send } from './request';

/** Queries never expire by age: change events from the server invalidate them. */
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      staleTime: Infinity,
      networkMode: 'always',
      retry: (failures, error) => failures < 1 && isPassing(error),
    },
  },
});

export type Query<Data> = Pick<UseQueryOptions<Data>, 'queryKey' | 'gcTime'> & {
  queryFn: () => Promise<Data>;
};

function single<Data>(url: string, ...queryKey: string[]): Query<Data> {
  return { queryKey, queryFn: () => request<Data>('GET', url) };
}

/** Follows `next_cursor` to the end of a list. */
export function list<Page extends { next_cursor?: string }, Item>(
  url: string,
  itemsOf: (page: Page) => Item[],
  ...queryKey: string[]
): Query<Item[]> {
  async function queryFn(): Promise<Item[]> {
    const items: Item[] = [];
    let cursor: string | undefined;
    do {
      const parameters = new URLSearchParams({ limit: '1000', ...(cursor && { cursor }) });
      const page = await request<Page>('GET', `${url}?${parameters}`);
      items.push(...itemsOf(page));
      cursor = page.next_cursor;
    } while (cursor);
    return items;
  }
  return { queryKey, queryFn };
}

export const meQuery = single<Me>('/api/me', 'me');
export const tokensQuery = single<TokenList>('/api/tokens', 'tokens');
export const treeQuery = single<Tree>('/api/tree', 'tree');
export const graphQuery = single<Graph>('/api/graph', 'graph');
export const healthQuery = single<IndexHealth>('/api/index/health', 'health');
export const inboxQuery = single<InboxSummary>('/api/inbox', 'inbox');
export const settingsQuery = single<VaultSettings>('/api/vault/settings', 'settings');
export const tagsQuery = list('/api/tags', (page: Tags) => page.tags, 'tags');

export function noteQuery(path: string): Query<NoteWithContent> {
  return single(routeTo('notes', path), 'note', path);
}

export function fileTextQuery(path: string): Query<string> {
  return { queryKey: ['file', path], queryFn: async () => (await send(routeTo('files', path))).text() };
}

export function outlineQuery(path: string): Query<Outline['headings']> {
  return list(routeTo('outline', path), (page: Outline) => page.headings, 'outline', path);
}

export function backlinksQuery(path: string): Query<Backlinks['backlinks']> {
  return list(routeTo('backlinks', path), (page: Backlinks) => page.backlinks, 'backlinks', path);
}

export function mentionsQuery(path: string): Query<Mentions> {
  return single(`${routeTo('mentions', path)}?limit=100`, 'mentions', path);
}

/** Refetches every query under a key, including those in flight, whose answers may predate the change. */
export async function refetch(...queryKey: string[]): Promise<void> {
  if (queryClient.isFetching({ queryKey })) {
    await queryClient.refetchQueries({ queryKey, fetchStatus: 'fetching' }, { cancelRefetch: false });
  }
  await queryClient.invalidateQueries({ queryKey }, { cancelRefetch: false });
}
