import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Limits } from '../../config';
import { log } from '../../log';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { mergeNote } from '../../markdown/merge-note';
import { withoutNoteExtension } from '../../markdown/paths';
import { isHeavy, workOf } from '../../workers/thresholds';
import type { FileEntry } from '../contract/common-types';
import type { VaultPath } from '../contract/vault-path';
import type { VaultStore } from '../contract/vault-store';
import type { VaultWriter } from '../contract/writer-types';
import { IS_WINDOWS } from '../disk/platform';
import { DISK } from '../scan/compare-with-disk';
import type { VaultHandles } from '../vault/handles';
import { outsideLocks } from './lock-holder';

/**
 * Many editors save by truncating a file and then writing it. If Tephra replaces the file in between, the editor
 * writes to an unlinked file and its text is lost. So a change first waits for such a save to finish. It also
 * keeps a recently saved file open for a while, to recover text that is written to it late.
 */

const SAVE_PATIENCE_MS = 1000;
const JUST_WRITTEN_MS = 10_000;
const KEPT_OPEN_MS = 60_000;
const MOST_KEPT_OPEN = 8;
const LOOK_MS = 100;

interface OpenNote {
  descriptor: number;
  /** The version that the open file held. */
  file: FileEntry;
  /** The text last recovered from it. */
  takenText?: string;
  stamps: { taken: string; lastSeen: string };
  until: number;
}

/** Omits `ctime`, which changes when the file is unlinked. */
function stampOf({ size, mtimeMs }: Stats): string {
  return `${size}:${mtimeMs}`;
}

/**
 * Reapplies Tephra's change (`base` to `current`) to the editor's saved text. `undefined` if it cannot do so
 * cleanly.
 */
function combine(base: string, saved: string, current: string, limits: Limits): string | undefined {
  const added = current.startsWith(base) ? current.slice(base.length) : undefined;
  if (added !== undefined && !(base === '' && added.startsWith('---')))
    return saved + (/(^|\n)$/.test(saved) || /^(\r?\n|$)/.test(added) ? '' : '\n') + added;
  if (isHeavy(workOf(saved) + workOf(current))) return undefined;
  const { text, isClean } = mergeNote([base, current, saved], limits);
  return isClean ? text : undefined;
}

async function freePathBeside(writer: VaultWriter, path: VaultPath): Promise<VaultPath> {
  for (let count = 1; ; count += 1) {
    const beside =
      `${withoutNoteExtension(path)} (saved on disk${count > 1 ? ` ${count}` : ''}).md` as VaultPath;
    if (!(await writer.find(beside))) return beside;
  }
}

export class LateSaves {
  private readonly open = new Set<OpenNote>();
  private timer: NodeJS.Timeout | undefined;
  private looking: Promise<void> | undefined;

  constructor(
    private readonly handles: VaultHandles,
    private readonly vault: Pick<VaultStore, 'write'>,
  ) {}

  /** Waits briefly if another program has just emptied the note. */
  async awaitSave(path: VaultPath): Promise<void> {
    const { catalog, disk, history } = this.handles;
    const isJustEmptied = (): boolean => {
      const stats = disk.statFile(path);
      return stats?.size === 0 && Math.abs(Date.now() - stats.mtimeMs) < SAVE_PATIENCE_MS;
    };
    const known = isJustEmptied() ? catalog.at(path) : undefined;
    if (known?.kind !== 'note') return;
    const last = await history.revision(known.id, known.version);
    if (known.size === 0 && !(last?.actor.kind === 'disk' && last.action === 'update')) return;
    for (let waited = 0; waited < SAVE_PATIENCE_MS && isJustEmptied(); waited += 20) await sleep(20);
  }

  /** Call before a change that may replace or delete the file. */
  async keepOpen(file: FileEntry): Promise<void> {
    const { disk, history } = this.handles;
    // Windows does not allow replacing an open file, so this race cannot happen there.
    if (IS_WINDOWS || file.kind !== 'note') return;
    if (file.size > 0 && Date.now() - file.updated > JUST_WRITTEN_MS) return;
    if ((await history.revision(file.id, file.version))?.actor.kind !== 'disk') return;
    if ([...this.open].some((note) => note.file.id === file.id && note.file.version === file.version)) return;

    const descriptor = openSync(disk.absolute(file.path), constants.O_RDONLY | constants.O_NOFOLLOW);
    const stamp = stampOf(fstatSync(descriptor));
    const stamps = { taken: stamp, lastSeen: stamp };
    this.open.add({ descriptor, file, stamps, until: Date.now() + KEPT_OPEN_MS });
    this.timer ??= outsideLocks(() => setInterval(() => void this.look(), LOOK_MS).unref());
    if (this.open.size <= MOST_KEPT_OPEN) return;
    const idle = [...this.open].filter((note) => stampOf(fstatSync(note.descriptor)) === note.stamps.taken);
    // Prefer to close a non-empty file: an empty one is more likely to be in the middle of a save.
    this.forget(idle.find((note) => note.file.size > 0) ?? idle[0]);
  }

  async close(): Promise<void> {
    await this.looking;
    await this.look({ isLast: true });
    for (const note of this.open) this.forget(note);
  }

  private look({ isLast = false } = {}): Promise<void> {
    const lookAtAll = async (): Promise<void> => {
      for (const note of this.open) {
        await this.lookAt(note, isLast).catch((error: unknown) =>
          log.error({ err: error }, 'Text that an editor saved late could not be kept'),
        );
      }
    };
    return (this.looking ??= lookAtAll().finally(() => (this.looking = undefined)));
  }

  private async lookAt(note: OpenNote, isLast: boolean): Promise<void> {
    const { stamps } = note;
    const stamp = stampOf(fstatSync(note.descriptor));
    const isSteady = stamp === stamps.lastSeen;
    stamps.lastSeen = stamp;
    if (stamp !== stamps.taken && (isSteady || isLast)) {
      // Tried once for each state of the file, so that a failure is not repeated ten times a second.
      await this.vault
        .write((writer) => this.recoverSave(writer, note))
        .finally(() => (stamps.taken = stamp));
    } else if (isSteady && Date.now() > note.until) this.forget(note);
  }

  private async recoverSave(writer: VaultWriter, note: OpenNote): Promise<void> {
    const { catalog, disk, history, limits } = this.handles;
    const { id, version } = note.file;
    const { ino, size } = fstatSync(note.descriptor);
    const path = catalog.withId(id)?.path ?? note.file.path;
    if (disk.statFile(path)?.ino === ino || size > limits.noteBytes) return;
    // Recover text only if Tephra replaced the file, not if another program did.
    if ((history.revisionAfter(id, version)?.actor.kind ?? 'disk') === 'disk') return;

    const buffer = Buffer.alloc(size);
    const saved = buffer.subarray(0, readSync(note.descriptor, buffer, 0, size, 0));
    const base = note.takenText ?? history.textOf(note.file.hash);
    const { text: savedText, encoding } = decodeNote(saved);
    if (savedText === '' || savedText === base) return;
    const file = await writer.find(path);
    const text = file
      ? combine(base, savedText, decodeNote(await writer.bytesOf(file)).text, limits)
      : savedText;
    const step =
      text === undefined
        ? { path: await freePathBeside(writer, path), bytes: saved }
        : { path: file?.path ?? path, bytes: encodeNote(text, encoding) };
    const reason = 'Another program finished saving it during a change';
    await writer.commit([{ type: 'write', ...step }], { ...DISK, reason });
    note.takenText = savedText;
  }

  private forget(note: OpenNote | undefined): void {
    if (note && this.open.delete(note)) closeSync(note.descriptor);
    if (this.open.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
