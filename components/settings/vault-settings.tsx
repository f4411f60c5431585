import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { healthQuery } from '../api/queries';
import { chooseFilesToImport } from '../files/import';
import { Button } from '../ui/button';
import { counted, formatTime } from '../ui/format';
import { Section, Setting } from './section';
import { SkippedFiles } from './skipped-files';
import { exportVault, rebuildIndex, useRebuilding } from './upkeep';

export function VaultSettings(): ReactNode {
  const health = useQuery(healthQuery).data;
  const isRebuilding = useRebuilding();
  const rebuilt = health?.last_full_rebuild ? `, last rebuilt ${formatTime(health.last_full_rebuild)}` : '';
  return (
    <Section title="Vault">
      <Setting
        title="Import"
        text="Add files, or a zip of an Obsidian vault. Existing files are not replaced."
      >
        <Button onClick={() => chooseFilesToImport()}>Import…</Button>
      </Setting>
      <Setting title="Export" text="Every file as it is, in a zip that Obsidian can open.">
        <Button onClick={() => void exportVault()}>Export</Button>
      </Setting>
      <Setting title="Index" text={health && `${counted(health.note_count, 'note')}${rebuilt}.`}>
        <Button disabled={isRebuilding} onClick={() => void rebuildIndex()}>
          {isRebuilding ? 'Rebuilding…' : 'Rebuild'}
        </Button>
      </Setting>
      <div className="px-4 empty:hidden">
        <SkippedFiles title="Not indexed" files={health?.skipped ?? []} />
      </div>
    </Section>
  );
}
