import { Search } from 'lucide-react';
import type { ReactNode } from 'react';
import { SearchResults } from './search-results';

/** A `query` fence in a note. */
export function QueryBlock({ query }: { query: string }): ReactNode {
  return (
    <div className="flex max-h-120 flex-col overflow-auto rounded-lg border border-line p-2 text-ui">
      <div className="flex items-center gap-2 p-2 font-mono">
        <Search className="text-muted" />
        {query}
      </div>
      {query.trim() && <SearchResults query={query.trim()} />}
    </div>
  );
}
