import { useQuery } from '@tanstack/react-query';
import { ChevronsDownUp, FolderPlus, ListFilter, SquarePen } from 'lucide-react';
import type { ReactNode } from 'react';
import { treeQuery } from '../api/queries';
import { hintFor } from '../commands/hotkeys';
import { newFolder, newNote } from '../files/create';
import { IconButton } from '../ui/button';
import { SearchField } from '../ui/search-field';
import { Pending } from '../ui/states';
import { usePanes } from '../workspace/panes';
import { prefer } from '../workspace/preferences';
import { FileTree } from './file-tree';

export function FilesPane(): ReactNode {
  const query = useQuery(treeQuery);
  const filter = usePanes((panes) => panes.filter);
  return (
    <>
      <div className="pane-toolbar">
        <SearchField
          icon={ListFilter}
          label="Filter files"
          value={filter}
          onChange={(typed) => usePanes.setState({ filter: typed })}
          onKeyDown={({ key }) =>
            key === 'ArrowDown' && document.querySelector<HTMLElement>('[role="tree"]')?.focus()
          }
        />
        <IconButton
          icon={SquarePen}
          label="New note"
          hint={hintFor('new-note')}
          className="ml-1"
          onClick={() => void newNote()}
        />
        <IconButton icon={FolderPlus} label="New folder" onClick={() => void newFolder()} />
        <IconButton icon={ChevronsDownUp} label="Collapse all" onClick={() => prefer({ openFolders: [] })} />
      </div>
      {query.data ? <FileTree tree={query.data} /> : <Pending query={query} label="files" />}
    </>
  );
}
