import { mkdirSync } from 'node:fs';
import { TephraError } from '../../errors';
import type { WorkerTask } from '../../workers/pool';
import { DISK } from '../scan/compare-with-disk';
import { markRebuilt } from '../scan/scan-task';
import { Recorder } from '../write/recorder';
import { unavailable } from './folder-presence';
import { VaultHandles } from './handles';
import type { VaultLocation } from './location';

function recordEmptying(handles: VaultHandles): number {
  const { catalog, journal, location, presence } = handles;
  // Check under the lock, since the folder may have come back while its owner was deciding.
  const absence = presence.absence();
  if (!absence) return 0;
  if (absence === 'unreadable') throw unavailable(absence);
  if (absence === 'missing' && location.inPlace)
    throw new TephraError(
      'invalid_input',
      'Tephra does not create a folder that it serves in place with --vault. Make it first.',
    );
  mkdirSync(location.folder, { recursive: true });

  const files = catalog.filesBelow('').filter(({ path }) => !handles.disk.statFile(path));
  Recorder.record(
    handles,
    { ...DISK, reason: 'The owner confirmed that the folder was emptied' },
    (recorder) => {
      journal.end();
      for (const file of files) recorder.delete(file);
    },
  );
  if (handles.status.indexFormat() === null) markRebuilt(handles);
  return files.length;
}

/** Records an unavailable folder's files as deleted, once the owner confirms it. Returns their number. */
export const confirmEmptyTask: WorkerTask<{ location: VaultLocation }, number> = {
  name: 'confirm empty',
  lane: 'bulk',
  async run({ location }) {
    const handles = new VaultHandles(location);
    try {
      return await handles.lockedWithoutFolder(async () => recordEmptying(handles));
    } finally {
      await handles.close();
    }
  },
};
