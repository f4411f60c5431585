import { FolderOpen, SearchX } from 'lucide-react';
import { useEffect, useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { ancestorsOf, extensionOf, folderOf, isNotePath } from '@/lib/markdown/paths';
import type { Tree } from '@/lib/shapes/finding';
import { readAhead } from '../document/documents';
import { newNote } from '../files/create';
import { fileMenu, folderMenu } from '../files/file-menu';
import { chooseFilesToImport } from '../files/import';
import { rename } from '../files/move';
import { deleteFile, deleteFolder } from '../files/remove';
import { Button } from '../ui/button';
import { NameInput } from '../ui/name-input';
import { EmptyState } from '../ui/states';
import { showMenu, showOverlay, type MenuItem } from '../workspace/overlays';
import { setFoldersOpen, startRenaming, stopRenaming, usePanes } from '../workspace/panes';
import { isAtOrInside } from '../workspace/place';
import { usePreferences } from '../workspace/preferences';
import { activePath, openFile, useTabs } from '../workspace/tabs';
import { useTreeDragging } from './dragging';
import { createListing, flatten, pathsMatching, type Row } from './rows';
import { VirtualTree } from './virtual-tree';

function menuFor({ path, isFolder }: Row): MenuItem[][] {
  return isFolder ? folderMenu(path) : fileMenu(path, 'tree');
}

function onRowKey({ key, shiftKey, metaKey, currentTarget }: KeyboardEvent, row: Row): boolean {
  if (key === 'F2') startRenaming(row.path, 'tree');
  else if (key === 'Delete' || (key === 'Backspace' && metaKey))
    void (row.isFolder ? deleteFolder : deleteFile)(row.path);
  else if (key === 'ContextMenu' || (key === 'F10' && shiftKey)) {
    const { left, bottom } = (
      currentTarget.querySelector('[data-current]') ?? currentTarget
    ).getBoundingClientRect();
    showOverlay({ kind: 'menu', x: left + 24, y: bottom, groups: menuFor(row) });
  } else return false;
  return true;
}

function RowName({ row: { path, name, isFolder } }: { row: Row }): ReactNode {
  const isRenaming = usePanes(({ renaming }) => renaming?.within === 'tree' && renaming.path === path);
  if (isRenaming) {
    return (
      <NameInput
        name={name}
        className="field -ml-1.5 h-6 min-w-0 flex-1 px-1.5"
        onDone={(typed, byKey) => {
          if (byKey) document.activeElement?.closest<HTMLElement>('[role="tree"]')?.focus();
          stopRenaming();
          if (typed) void rename(path, typed);
        }}
      />
    );
  }
  const extension = isFolder || isNotePath(path) ? '' : extensionOf(path);
  return (
    <>
      <span className="truncate">{extension ? name.slice(0, -extension.length - 1) : name}</span>
      {extension && (
        <span className="ml-auto pl-2 text-[0.625rem] font-medium tracking-wide text-muted uppercase">
          {extension}
        </span>
      )}
    </>
  );
}

export function FileTree({ tree }: { tree: Tree }): ReactNode {
  const openFolders = usePreferences((preferences) => preferences.openFolders);
  const filter = usePanes((panes) => panes.filter.trim());
  const reveal = usePanes((panes) => panes.reveal);
  const active = useTabs(activePath);
  const { dropFolder, handlers } = useTreeDragging();
  // Filtering expands every folder. Folders collapsed during a filter are remembered only until it changes.
  const [closed, setClosed] = useState({ filter, folders: [] as string[] });
  const listing = useMemo(() => createListing(tree), [tree]);
  const rows = useMemo(() => {
    if (!filter) return flatten(listing, (folder) => openFolders.includes(folder));
    const isOpen = (folder: string): boolean => closed.filter !== filter || !closed.folders.includes(folder);
    return flatten(listing, isOpen, pathsMatching(tree, filter));
  }, [tree, listing, openFolders, filter, closed]);

  useEffect(() => {
    if (!active || usePanes.getState().renaming?.within === 'tree' || usePanes.getState().reveal?.focus)
      return;
    setFoldersOpen(ancestorsOf(active), true);
    usePanes.setState({ reveal: { path: active, focus: false } });
  }, [active]);

  function onToggle({ path }: Row, isOpen: boolean): void {
    if (!filter) return setFoldersOpen([path], isOpen);
    const others = closed.filter === filter ? closed.folders.filter((folder) => folder !== path) : [];
    setClosed({ filter, folders: isOpen ? others : [...others, path] });
  }

  if (rows.length === 0 && filter) return <EmptyState icon={SearchX} title="No file matches" />;
  if (rows.length === 0) {
    return (
      <EmptyState
        icon={FolderOpen}
        title="This vault is empty"
        text="Write a note, or drop files or a zip here."
      >
        <Button onClick={() => void newNote()}>Write a note</Button>
        <Button onClick={() => chooseFilesToImport()}>Import</Button>
      </EmptyState>
    );
  }
  return (
    <VirtualTree
      {...handlers}
      label="Files"
      rows={rows}
      selected={active}
      reveal={reveal}
      onRevealed={() => usePanes.setState({ reveal: undefined })}
      className={dropFolder === '' ? 'bg-accent-soft' : undefined}
      onContextMenu={(event) => showMenu(event, folderMenu(''))}
      onActivate={(row, newTab) =>
        row.isFolder ? onToggle(row, !row.isOpen) : openFile(row.path, { newTab })
      }
      onToggle={onToggle}
      onRowKey={onRowKey}
      rowProps={(row) => ({
        draggable: true,
        title: row.name,
        'data-path': row.path,
        'data-folder': row.isFolder ? row.path : folderOf(row.path),
        'data-drop': (dropFolder && isAtOrInside(row.path, dropFolder)) || undefined,
        onMouseDown: ({ button }) => button === 0 && !row.isFolder && readAhead(row.path),
        onContextMenu: (event) => showMenu(event, menuFor(row)),
      })}
    >
      {(row) => <RowName row={row} />}
    </VirtualTree>
  );
}
