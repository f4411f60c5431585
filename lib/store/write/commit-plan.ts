import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import { ancestorsOf, foldName, isHiddenPath, isNotePath } from '../../markdown/paths';
import type { VaultPath } from '../contract/vault-path';
import type { Step } from '../contract/writer-types';
import { ChangedOnDisk } from '../disk/disk-errors';
import type { FileRow } from '../sql/catalog';
import { deflate, hashOf, type Content, type ReadNote, readNoteBytes, unreadNote } from '../vault/content';
import type { VaultHandles } from '../vault/handles';
import type { DiskStep } from './journal';
import type { Growth } from './quota';
import type { Recorder } from './recorder';

/** Translates steps into disk operations and the database updates that follow them. Planning changes no file. */
export class Plan {
  readonly disk: DiskStep[] = [];
  /** `replaces` is the path, before the change, of the file being replaced. */
  readonly writes: { path: string; replaces: string; bytes: Uint8Array; modified?: Date }[] = [];
  /** Note parsing. It runs while `writes` are being staged, and must finish before `records`. */
  readonly parses: (() => void)[] = [];
  readonly records: ((recorder: Recorder, stampAt: (path: string) => string) => void)[] = [];
  /** The stamp that each path must still have at commit, or `undefined` if it must not exist. */
  readonly expected = new Map<string, string | undefined>();
  /** The paths that hold a written or moved file afterwards. */
  readonly arrivals: string[] = [];
  readonly growth: Required<Growth> = { files: 0, bytes: 0, historyBytes: 0 };

  private readonly movedTo = new Map<string, FileRow>();
  private readonly knownFolders = new Set<string>();
  /** The folded paths that earlier steps have freed. The disk and the catalog do not show that yet. */
  private readonly freed = new Set<string>();

  constructor(private readonly handles: VaultHandles) {}

  async add(step: Step): Promise<void> {
    switch (step.type) {
      case 'write':
        return this.write(step);
      case 'delete':
        return this.delete(this.existing(step.path));
      case 'move':
        this.rename(step.from, step.to, 'file');
        return this.follow(this.existing(step.from), step.to);
      case 'lift':
        return this.lift(this.existing(step.path));
      case 'setDown':
        return this.setDown(this.existing(step.from), step.to, step.bytes);
      case 'moveUnlisted':
        return this.moveUnlisted(step.from, step.to);
      case 'moveFolder':
        return this.moveFolder(step.from, step.to);
      case 'createFolder':
        if (!this.isFreed(step.path)) this.handles.disk.assertWritable(step.path, 'folder');
        return this.makeFolders([...ancestorsOf(step.path), step.path]);
      case 'deleteFolder':
        this.disk.push({ act: 'removeFolder', path: step.path });
        this.freed.add(foldName(step.path));
        this.records.push((recorder) => {
          const { disk } = this.handles;
          const isLeft = disk.stat(step.path)?.isDirectory() && disk.spellingOf(step.path) === step.path;
          if (!isLeft) recorder.removeFolder(step.path);
        });
    }
  }

  private async write({
    path,
    bytes,
    restores,
    revives,
    recovers,
    modified,
  }: Extract<Step, { type: 'write' }>): Promise<void> {
    const before = this.movedTo.get(path) ?? (this.isFreed(path) ? undefined : this.handles.catalog.at(path));
    if (before) {
      await this.preserve(before);
      this.expected.set(before.path, before.stamp);
    } else {
      this.claim(path);
      this.growth.files += 1;
    }
    const content = await this.contentFor(path, bytes);
    this.growth.bytes -= before?.size ?? 0;
    this.writes.push({ path, replaces: before?.path ?? path, bytes, modified });
    this.disk.push({ act: 'write', path, before: before?.hash ?? null, after: content.hash });
    this.arrivals.push(path);
    const updated = modified?.getTime();
    this.records.push((recorder, stampAt) =>
      recorder.put(path, content, { stamp: stampAt(path), restores, revives, recovers, updated }),
    );
  }

  private async contentFor(path: VaultPath, bytes: Uint8Array): Promise<Content> {
    const content: Content = { hash: hashOf(bytes), size: bytes.length, deflated: await deflate(bytes) };
    this.growth.bytes += bytes.length;
    if (!this.handles.history.hasContent(content.hash))
      this.growth.historyBytes += content.deflated?.length ?? 0;
    if (isNotePath(path))
      this.parses.push(() => (content.note = readNoteBytes(path, bytes, this.handles.limits)));
    return content;
  }

  private async delete(file: FileRow): Promise<void> {
    await this.remove(file);
    this.growth.files -= 1;
    this.records.push((recorder) => recorder.delete(file));
  }

  private async lift(file: FileRow): Promise<void> {
    await this.remove(file);
    this.records.push(() => this.handles.catalog.lift(file));
  }

  private async setDown(file: FileRow, path: VaultPath, bytes: Uint8Array): Promise<void> {
    const content = await this.contentFor(path, bytes);
    const isSame = content.hash === file.hash;
    this.claim(path);
    this.writes.push({
      path,
      replaces: file.path,
      bytes,
      modified: isSame ? new Date(file.updated) : undefined,
    });
    this.disk.push({ act: 'write', path, before: null, after: content.hash });
    this.arrivals.push(path);
    this.records.push((recorder, stampAt) => {
      recorder.move(file, path, stampAt(path), content.note);
      if (!isSame) recorder.put(path, content, { stamp: stampAt(path) });
    });
  }

  private async remove(file: FileRow): Promise<void> {
    await this.preserve(file);
    this.expected.set(file.path, file.stamp);
    this.growth.bytes -= file.size;
    this.freed.add(foldName(file.path));
    this.disk.push({ act: 'remove', path: file.path, before: file.hash });
  }

  /** Checks that a new file can be created at `path`, and plans its parent folders. */
  private claim(path: VaultPath): void {
    if (!this.isFreed(path)) {
      this.handles.disk.assertWritable(path, 'file');
      this.expected.set(path, undefined);
    }
    this.makeFolders(ancestorsOf(path));
  }

  private isFreed(path: string): boolean {
    return this.freed.size > 0 && [...ancestorsOf(path), path].some((step) => this.freed.has(foldName(step)));
  }

  private moveUnlisted(from: VaultPath, to: VaultPath): void {
    const { disk } = this.handles;
    const names = disk
      .namesIn(from)
      .filter((name) => isHiddenPath(name) || disk.stat(`${from}/${name}`)?.isSymbolicLink())
      .filter((name) => !disk.stat(`${to}/${name}`));
    for (const name of names)
      this.rename(`${from}/${name}` as VaultPath, `${to}/${name}` as VaultPath, 'file');
    if (names.length > 0) this.records.push((recorder) => recorder.noteUnlistedMove(from, to));
  }

  private async moveFolder(from: VaultPath, to: VaultPath): Promise<void> {
    this.rename(from, to, 'folder');
    this.records.push((recorder) => recorder.moveFolder(from, to));
    for (const file of this.handles.catalog.filesBelow(from)) {
      await this.follow(file, (to + file.path.slice(from.length)) as VaultPath);
    }
  }

  private rename(from: VaultPath, to: VaultPath, kind: 'file' | 'folder'): void {
    const { disk } = this.handles;
    disk.assertWritable(to, kind);
    // Where the file system ignores case, a name's other spelling finds the file itself.
    const isRespelling = foldName(from) === foldName(to) && !disk.hasExactly(to);
    if (!isRespelling) {
      if (disk.stat(to))
        throw new TephraError('already_exists', `"${to}" already exists. Choose another path.`);
      this.expected.set(to, undefined);
    }
    this.makeFolders(ancestorsOf(to));
    this.disk.push({ act: 'rename', from, to });
  }

  /** Records that a file, renamed by itself or with its folder, is now at `to`. */
  private async follow(file: FileRow, to: VaultPath): Promise<void> {
    const note = file.kind === 'note' ? this.readAs(file, to) : undefined;
    this.expected.set(file.path, file.stamp);
    this.movedTo.set(to, file);
    this.arrivals.push(to);
    this.records.push((recorder, stampAt) => recorder.move(file, to, stampAt(to), note));
  }

  private readAs(file: FileRow, path: VaultPath): ReadNote {
    const { history, limits } = this.handles;
    const bytes = file.size <= limits.noteBytes ? history.contentSync(file.hash) : undefined;
    return bytes ? readNoteBytes(path, bytes, limits) : unreadNote(path, limits);
  }

  private makeFolders(folders: readonly string[]): void {
    for (const path of folders) {
      if (this.knownFolders.has(path)) continue;
      this.knownFolders.add(path);
      if (this.isFreed(path) || !this.handles.disk.stat(path)) this.disk.push({ act: 'makeFolder', path });
      this.records.push((recorder) => recorder.addFolder(path));
    }
  }

  /**
   * Stores a file's content in history before it is replaced or deleted. Attachments found on disk are not there
   * yet.
   */
  private async preserve(file: FileRow): Promise<void> {
    const { disk, history, limits } = this.handles;
    if (history.hasContent(file.hash)) return;
    if (file.size > limits.attachmentBytes) {
      const limit = describeLimit(limits, 'attachmentBytes');
      const message = `"${file.path}" is too large to keep in history: the limit in bytes is ${limit}. Change it on disk.`;
      throw new TephraError('too_large', message);
    }
    const bytes = await disk.read(file.path);
    if (hashOf(bytes) !== file.hash) throw new ChangedOnDisk();
    history.keepContent(file.hash, await deflate(bytes));
  }

  private existing(path: VaultPath): FileRow {
    const file = this.handles.catalog.at(path);
    if (!file) throw new ChangedOnDisk();
    return file;
  }
}

export async function planSteps(handles: VaultHandles, steps: readonly Step[]): Promise<Plan> {
  const plan = new Plan(handles);
  for (const step of steps) await plan.add(step);
  return plan;
}
