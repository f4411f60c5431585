import { foldName, isNotePath } from '../../markdown/paths';
import { fileKeys } from '../../markdown/resolve-link';
import type { VaultPath } from '../contract/vault-path';
import type { Author } from '../contract/writer-types';
import { isMissing } from '../disk/disk-errors';
import { stampOf } from '../disk/vault-folder';
import type { FileRow } from '../sql/catalog';
import { type Content, deflate, hashOf, readNoteBytes, unreadNote } from '../vault/content';
import type { VaultHandles } from '../vault/handles';
import { Recorder } from '../write/recorder';
import { EditedMoves } from './match-edited-moves';
import { takeRespelled } from './respellings';

export const DISK: Author = { actor: { kind: 'disk', id: 'disk', name: 'disk' } };

/** How a path on disk compares with what is recorded for it. */
export type Observation = { path: VaultPath; known: FileRow | undefined } & (
  | { state: 'absent' }
  | { state: 'same'; stamp: string; bytes?: Uint8Array }
  | { state: 'read'; stamp: string; content: Content; created: number; updated: number; bytes?: Uint8Array }
);

/**
 * Compares a path on disk with its record. A note is always hashed, since two saves within one tick
 * of the clock can share a stamp. With `reread`, it is to be parsed even if it has not changed.
 */
export async function inspect(
  handles: VaultHandles,
  path: VaultPath,
  reread: boolean,
  realFolders?: Set<string>,
): Promise<Observation> {
  const { disk, catalog, limits } = handles;
  const known = catalog.at(path);
  const stats = disk.statFile(path, realFolders);
  if (!stats) return { path, known, state: 'absent' };

  const stamp = stampOf(stats);
  const updated = Math.floor(stats.mtimeMs);
  const created = Math.min(Math.floor(stats.birthtimeMs) || updated, updated);
  try {
    if (isNotePath(path) && stats.size <= limits.noteBytes) {
      const bytes = await disk.read(path, stats);
      const content = { hash: hashOf(bytes), size: bytes.length };
      if (!reread && known?.hash === content.hash) return { path, known, state: 'same', stamp, bytes };
      return { path, known, state: 'read', stamp, created, updated, content, bytes };
    }
    const hash = known?.stamp === stamp ? known.hash : await disk.hash(path);
    if (!reread && known?.hash === hash) return { path, known, state: 'same', stamp };
    const content = { hash, size: stats.size, note: isNotePath(path) ? unreadNote(path, limits) : undefined };
    return { path, known, state: 'read', stamp, created, updated, content };
  } catch (error) {
    if (isMissing(error)) return { path, known, state: 'absent' };
    throw error;
  }
}

/** Compresses and parses the notes that `inspect` read. Two separate passes are a fifth faster than one. */
export async function digest({ limits }: VaultHandles, observations: readonly Observation[]): Promise<void> {
  const notes = observations.flatMap((seen) =>
    seen.state === 'read' && seen.bytes ? { ...seen, bytes: seen.bytes } : [],
  );
  for (const { content, bytes } of notes) content.deflated = await deflate(bytes);
  for (const { content, bytes, path } of notes) content.note = readNoteBytes(path, bytes, limits);
}

export function needsRecording(observation: Observation): boolean {
  if (observation.state === 'absent') return observation.known !== undefined;
  return observation.state === 'read' || observation.stamp !== observation.known?.stamp;
}

/** Whether the file and its record are unchanged since an observation that was made without the lock. */
export function isStillCurrent({ disk, catalog }: VaultHandles, observation: Observation): boolean {
  const stamp = observation.state === 'absent' ? undefined : observation.stamp;
  return (
    catalog.at(observation.path)?.version === observation.known?.version &&
    disk.quickStamp(observation.path) === stamp
  );
}

/** Recorded files that are no longer on disk, and have the content or the name of a newly found one. */
export function vanishedTwins(
  { catalog, disk }: VaultHandles,
  observations: readonly Observation[],
): FileRow[] {
  const found = observations.flatMap((seen) => (seen.state === 'read' && !seen.known ? seen : []));
  if (found.length === 0) return [];
  // Where the file system ignores case, a name's old spelling still finds the file.
  const keys = new Set(found.map(({ path }) => foldName(path)));
  const candidates = [
    ...catalog.withContents(found.map(({ content }) => content.hash)),
    ...catalog.withKeys(found.flatMap(({ path }) => fileKeys({ path }))),
  ];
  return [...new Map(candidates.map((file) => [file.id, file])).values()].filter(
    ({ path }) => !disk.quickStamp(path) || (keys.has(foldName(path)) && !disk.hasExactly(path)),
  );
}

export function byContent(files: readonly FileRow[]): Map<string, FileRow[]> {
  const groups = new Map<string, FileRow[]>();
  for (const file of files) if (!groups.get(file.hash)?.push(file)) groups.set(file.hash, [file]);
  return groups;
}

/**
 * Records the observations as a change by the actor "disk". A new file with the same content as one in
 * `vanished` is recorded as a move, and that entry is removed from the map. Other new notes are checked for
 * having been both moved and edited. The write lock must be held.
 */
export function recordObservations(
  handles: VaultHandles,
  observations: readonly Observation[],
  vanished = new Map<string, FileRow[]>(),
): void {
  const pending = observations.filter(needsRecording);
  if (pending.length === 0) return;
  const newPaths = pending.flatMap(({ state, known, path }) => (state === 'read' && !known ? path : []));
  const respelled = takeRespelled(handles, newPaths, vanished);
  Recorder.record(handles, DISK, (recorder) => {
    // Match edited moves last, so that they cannot take the history of a file that moved unchanged.
    const unmatched: (Observation & { state: 'read' })[] = [];
    for (const observation of pending) {
      const { path, known } = observation;
      if (observation.state === 'read') {
        const { content, stamp } = observation;
        const origin = known
          ? undefined
          : (respelled.get(path) ?? takeOrigin(handles, path, vanished.get(content.hash)));
        if (origin) {
          recorder.move(origin, path, stamp, content.note);
          if (origin.hash !== content.hash) recorder.put(path, content, observation);
        } else if (known?.hash === content.hash) {
          if (content.deflated) handles.history.keepContent(content.hash, content.deflated);
          handles.catalog.restamp(known, stamp);
          recorder.index(known, content.note, true);
        } else if (!known && vanished.size > 0) {
          unmatched.push(observation);
        } else {
          recorder.put(path, content, observation);
        }
      } else if (known) {
        if (observation.state === 'same') handles.catalog.restamp(known, observation.stamp);
        else recorder.delete(known);
      }
    }
    if (unmatched.length === 0) return;
    const moves = new EditedMoves(handles, [...vanished.values()].flat());
    for (const observation of unmatched) {
      const { path, content, stamp, bytes } = observation;
      const origin = bytes && moves.originOf(path, bytes);
      if (origin) recorder.move(origin, path, stamp, content.note);
      if (origin?.hash !== content.hash) recorder.put(path, content, observation);
    }
  });
}

function takeOrigin({ catalog }: VaultHandles, path: VaultPath, twins: FileRow[] = []): FileRow | undefined {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const eligible = twins.filter(
    (twin) => isNotePath(twin.path) === isNotePath(path) && catalog.at(twin.path)?.version === twin.version,
  );
  // Among files with equal content, such as empty ones, only the name can tell which moved here.
  const origin =
    eligible.length === 1 && eligible[0]?.size !== 0
      ? eligible[0]
      : eligible.find((twin) => `/${twin.path}`.endsWith(`/${name}`));
  if (origin) twins.splice(twins.indexOf(origin), 1);
  return origin;
}
