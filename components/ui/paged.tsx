import { useInfiniteQuery, type InfiniteData, type UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request';
import { Button } from './button';

export type Paged<Page> = UseInfiniteQueryResult<InfiniteData<Page>>;

interface Options<Page> {
  parameters?: Record<string, string>;
  /** The polling interval, for lists that change without an event. */
  everyMs?: (first: Page | undefined) => number | false;
}

/** A list that loads a page at a time, and is refetched whenever it is shown. */
export function usePaged<Page extends { next_cursor?: string }>(
  key: string,
  url: string,
  { parameters, everyMs }: Options<Page> = {},
): Paged<Page> {
  return useInfiniteQuery({
    queryKey: [key, url, parameters],
    queryFn: ({ pageParam: cursor }) =>
      request<Page>('GET', `${url}?${new URLSearchParams({ ...parameters, ...(cursor && { cursor }) })}`),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    refetchInterval: ({ state }) => everyMs?.(state.data?.pages[0]),
    refetchOnMount: 'always',
  });
}

export function ShowMore({ list }: { list: Paged<unknown> }): ReactNode {
  if (!list.hasNextPage) return null;
  return (
    <Button
      className="self-center"
      disabled={list.isFetchingNextPage}
      onClick={() => void list.fetchNextPage()}
    >
      Show more
    </Button>
  );
}
