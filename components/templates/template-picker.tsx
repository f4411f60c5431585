import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import { isInside, isNotePath, withoutNoteExtension } from '@/lib/markdown/paths';
import { noteQuery, settingsQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import { ListPicker } from '../commands/picker';
import { withLineFeeds } from '../document/edits';
import { editorHandle } from '../editor/editor-handle';
import { folderFromSetting } from '../files/names';
import { compareNames } from '../ui/format';
import { attempt } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { activePath } from '../workspace/tabs';

const DEFAULT_FOLDER = 'Templates';

function insert(path: string): Promise<void> {
  return attempt(async () => {
    const editor = editorHandle.current;
    const title = displayName(activePath() ?? '');
    const [{ content }, { templates }, { fillTemplate }] = await Promise.all([
      noteQuery(path).queryFn(),
      settingsQuery.queryFn(),
      import('./placeholders'),
    ]);
    if (editor === editorHandle.current)
      editor?.insertTemplate(fillTemplate(withLineFeeds(content), title, new Date(), templates));
  });
}

export function TemplatePicker(): ReactNode {
  const index = useVaultIndex();
  const wanted = folderFromSetting(useQuery(settingsQuery).data?.templates.folder ?? '') || DEFAULT_FOLDER;
  const folder = index?.find(wanted) ?? wanted;
  const choices = useMemo(
    () =>
      (index?.files ?? [])
        .filter(({ path }) => isNotePath(path) && isInside(path, folder))
        .map(({ path }) => ({
          id: path,
          label: withoutNoteExtension(path.slice(folder.length + 1)),
          run: () => insert(path),
        }))
        .sort((a, b) => compareNames(a.label, b.label)),
    [index, folder],
  );
  return (
    <ListPicker
      title="Insert a template"
      choices={choices}
      empty={`No template found. Notes in the folder “${folder}” are offered here.`}
    />
  );
}
