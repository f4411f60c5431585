import { useMemo, type ReactNode } from 'react';
import { useVaultIndex } from '../api/vault-index';
import { ListPicker } from '../commands/picker';
import { canMoveInto, moveInto } from '../files/move';
import { compareNames } from '../ui/format';
import { displayName } from '../workspace/place';

/** Picks a folder to move a file or folder to: the keyboard's alternative to dragging. */
export function MovePicker({ path }: { path: string }): ReactNode {
  const folders = useVaultIndex()?.folders;
  const choices = useMemo(
    () =>
      ['', ...(folders ?? []).toSorted(compareNames)]
        .filter((folder) => canMoveInto(path, folder))
        .map((folder) => ({
          id: `/${folder}`,
          label: folder || 'Top of the vault',
          run: () => moveInto(path, folder),
        })),
    [folders, path],
  );
  return <ListPicker title={`Move “${displayName(path)}” to`} choices={choices} empty="No folder matches." />;
}
