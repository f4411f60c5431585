import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { folderOf } from '@/lib/markdown/paths';
import type { SearchResults as Page } from '@/lib/shapes/finding';
import { request } from '../api/request';
import { Button } from '../ui/button';
import { FileLink } from '../ui/file-link';
import { counted } from '../ui/format';
import { Highlighted } from '../ui/highlighted';
import { EmptyState, Pending } from '../ui/states';
import { displayName } from '../workspace/place';
import { plainSnippet } from './plain-snippet';

const PAGE_SIZE = '30';

export function SearchResults({ query }: { query: string }): ReactNode {
  const search = useInfiniteQuery({
    queryKey: ['search', query],
    queryFn: ({ pageParam: cursor }) =>
      request<Page>(
        'GET',
        `/api/search?${new URLSearchParams({ q: query, limit: PAGE_SIZE, ...(cursor && { cursor }) })}`,
      ),
    initialPageParam: '',
    getNextPageParam: (page) => page.next_cursor,
    placeholderData: keepPreviousData,
  });
  if (!search.data) return <Pending query={search} label="results" />;

  const results = search.data.pages.flatMap((page) => page.results);
  const partial = search.data.pages[0]?.indexing ? 'The index is still being built.' : undefined;
  if (results.length === 0) {
    return (
      <EmptyState icon={SearchX} title="Nothing found" text={partial ?? 'Try fewer or different words.'} />
    );
  }
  return (
    <>
      <div role="status" className="px-2 pb-1 text-xs text-muted">
        {search.hasNextPage ? `The best ${results.length} results` : counted(results.length, 'result')}
        {partial && `. ${partial}`}
      </div>
      <div role="list" aria-label="Search results">
        {results.map(({ path, snippet, highlights }, position) => (
          <div role="listitem" key={position}>
            <FileLink
              path={path}
              find={highlights[0] && snippet.slice(highlights[0].from, highlights[0].to)}
              className="result"
            >
              <span className="result-title">{displayName(path)}</span>
              {folderOf(path) && <span className="block truncate text-xs text-muted">{folderOf(path)}</span>}
              <span className="result-text">
                <Highlighted {...plainSnippet(snippet, highlights)} />
              </span>
            </FileLink>
          </div>
        ))}
      </div>
      {search.hasNextPage && (
        <Button className="m-2" disabled={search.isFetching} onClick={() => void search.fetchNextPage()}>
          Show more
        </Button>
      )}
    </>
  );
}
