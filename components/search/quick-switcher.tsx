import { useMemo, useState, type ReactNode } from 'react';
import { folderOf } from '@/lib/markdown/paths';
import { useVaultIndex } from '../api/vault-index';
import { keyLabel } from '../commands/keys';
import { Picker, type Choice } from '../commands/picker';
import { newNoteNamed } from '../files/create';
import { closeOverlay } from '../workspace/overlays';
import { activePath, openFile } from '../workspace/tabs';
import { findFiles } from './find-files';

const SHOWN = 40;

export function QuickSwitcher(): ReactNode {
  const index = useVaultIndex();
  const [query, setQuery] = useState('');
  const name = query.trim();

  const choices = useMemo((): Choice[] => {
    if (!index) return [];
    const files = findFiles(index, name, SHOWN)
      // With nothing typed, Enter goes back to the note before this one.
      .filter(({ path }) => name || path !== activePath())
      .map(({ path, label, spans, isAlias }): Choice => {
        const detail = isAlias ? path : folderOf(path);
        return { id: `/${path}`, label, spans, detail, run: (newTab) => openFile(path, { newTab }) };
      });
    if (!name || index.resolve(name, '')) return files;
    return [
      ...files,
      { id: 'create', label: `Create “${name}”`, keys: 'Shift+Enter', run: () => newNoteNamed(name) },
    ];
  }, [index, name]);

  return (
    <Picker
      title="Find or create a note"
      query={query}
      onQuery={setQuery}
      choices={choices}
      empty="Type a name to find or create a note."
      onShiftEnter={() => name && closeOverlay(() => newNoteNamed(name))}
      footer={`${keyLabel('Mod+Enter')} opens in a new tab · Shift+Enter creates`}
    />
  );
}
