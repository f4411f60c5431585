import { useQuery } from '@tanstack/react-query';
import { Hash, ListFilter } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { foldName } from '@/lib/markdown/paths';
import { tagsQuery } from '../api/queries';
import { flatten } from '../tree/rows';
import { VirtualTree } from '../tree/virtual-tree';
import { SearchField } from '../ui/search-field';
import { EmptyState, Pending } from '../ui/states';
import { searchForTag } from '../workspace/panes';
import { nestTags } from './tag-tree';

export function TagsPane(): ReactNode {
  const query = useQuery(tagsQuery);
  const [filter, setFilter] = useState('');
  const [opened, setOpened] = useState<string[]>([]);
  const wanted = foldName(filter.trim().replace(/^#/, ''));
  const { list, tags } = useMemo(
    () => nestTags((query.data ?? []).filter(({ tag }) => foldName(tag).includes(wanted))),
    [query.data, wanted],
  );
  const rows = useMemo(
    () => flatten(list, (tag) => wanted !== '' || opened.includes(tag)),
    [list, wanted, opened],
  );

  if (!query.data) return <Pending query={query} label="tags" />;
  if (query.data.length === 0) {
    return (
      <EmptyState icon={Hash} title="No tags yet" text="Write #like-this in a note, or #like/this to nest." />
    );
  }
  return (
    <>
      <div className="pane-toolbar">
        <SearchField icon={ListFilter} label="Filter tags" value={filter} onChange={setFilter} />
      </div>
      {rows.length === 0 ? (
        <EmptyState icon={Hash} title="No tag matches" />
      ) : (
        <VirtualTree
          label="Tags"
          rows={rows}
          onActivate={({ path }) => searchForTag(tags.get(path)?.tag ?? path)}
          onToggle={({ path }, isOpen) =>
            setOpened(isOpen ? [...opened, path] : opened.filter((tag) => tag !== path))
          }
        >
          {({ path, name }) => (
            <>
              <span className="truncate">{name}</span>
              <span className="ml-auto pl-2 text-xs text-muted tabular-nums">
                {tags.get(path)?.uses.toLocaleString('en')}
              </span>
            </>
          )}
        </VirtualTree>
      )}
    </>
  );
}
