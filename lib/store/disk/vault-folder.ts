import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { open, unlink } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { TephraError } from '../../errors';
import { ancestorsOf, folderOf, joinPath, nameOf } from '../../markdown/paths';
import { BULKY_BYTES } from '../../workers/thresholds';
import type { ByteRange } from '../contract/raw-file-types';
import { errorCode, isMissing } from './disk-errors';
import { isHeld, keepCreationTime, listedName, syncFolder, whenReleased } from './platform';

const READ_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;
const fsync = promisify(fs.fsync);

/**
 * The name of a temporary file. These appear in the vault's folder, briefly, only if it is on another file
 * system than the state folder.
 */
export const TEMPORARY_NAME = /^\.tephra-[0-9a-f-]{36}\.tmp$/;

/** A stamp changes whenever the file may have changed. `ctime` catches tools that reset `mtime`. */
export function stampOf(stats: fs.Stats): string {
  return `${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}`;
}

function copyDurably(from: string, to: string): void {
  const stats = fs.statSync(from);
  const descriptor = fs.openSync(to, 'wx', stats.mode);
  try {
    fs.writeFileSync(descriptor, fs.readFileSync(from));
    keepCreationTime(descriptor, stats);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * File operations on a vault's folder, which never follow symbolic links. Small reads and renames are
 * synchronous: that is faster than using the thread pool, and no other request can run between a check and the
 * operation it guards.
 */
export class VaultFolder {
  private stagesInPlace = false;

  constructor(
    readonly root: string,
    readonly temporaryDir: string,
  ) {
    fs.mkdirSync(temporaryDir, { recursive: true });
  }

  absolute(path: string): string {
    return join(this.root, path);
  }

  /**
   * Stats a path. It counts as absent if any parent is a symbolic link or a file. Calls in quick succession can
   * share `realFolders`, so that each parent is checked once.
   */
  stat(path: string, realFolders?: Set<string>): fs.Stats | undefined {
    for (const folder of ancestorsOf(path)) {
      if (!realFolders?.has(folder) && !this.lstat(folder)?.isDirectory()) return undefined;
      realFolders?.add(folder);
    }
    return this.lstat(path);
  }

  statFile(path: string, realFolders?: Set<string>): fs.Stats | undefined {
    const stats = this.stat(path, realFolders);
    return stats?.isFile() ? stats : undefined;
  }

  /** Does not check the parent folders, so use it only to compare with a stamp from `stat`. */
  quickStamp(path: string): string | undefined {
    try {
      return stampOf(fs.lstatSync(this.absolute(path)));
    } catch {
      // The caller gets the actual error when it reads the file.
      return undefined;
    }
  }

  namesIn(folder: string): string[] {
    return folder === '' || this.stat(folder)?.isDirectory() ? fs.readdirSync(this.absolute(folder)) : [];
  }

  /**
   * A path as the disk spells it, as far as it exists. `undefined` if a name in it is an alias, such as a short
   * name on NTFS.
   */
  spellingOf(path: string): string | undefined {
    let spelled = '';
    let isOnDisk = true;
    for (const name of path.split('/')) {
      isOnDisk &&= spelled === '' || this.lstat(spelled)?.isDirectory() === true;
      const listed = isOnDisk ? listedName(this.absolute(spelled), name) : name;
      if (listed === undefined) return undefined;
      spelled = joinPath(spelled, listed);
    }
    return spelled;
  }

  /** Throws unless a file could be made or replaced here. */
  assertWritable(path: string, kind: 'file' | 'folder'): void {
    for (const step of [...ancestorsOf(path), path]) {
      const stats = this.lstat(step);
      if (!stats) return;
      if (stats.isSymbolicLink()) {
        throw new TephraError(
          'invalid_path',
          `"${step}" is a symbolic link, which is never followed. Choose another path.`,
        );
      }
      if (!(step === path && kind === 'file' ? stats.isFile() : stats.isDirectory())) {
        const found = stats.isDirectory() ? 'a folder' : 'a file';
        throw new TephraError('already_exists', `"${step}" is ${found}. Choose another path.`, {
          path: step,
        });
      }
    }
  }

  /** Pass `stats` from an immediately preceding `statFile` to save a second check. */
  async read(path: string, stats = this.requireFile(path)): Promise<Buffer> {
    return whenReleased(() => this.readOnce(path, stats));
  }

  async stream(path: string, range?: ByteRange): Promise<Readable> {
    return whenReleased(() => {
      this.requireFile(path);
      return fs.createReadStream('', { fd: fs.openSync(this.absolute(path), READ_FLAGS), ...range });
    });
  }

  async hash(path: string): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of await this.stream(path)) hash.update(chunk as Buffer);
    return hash.digest('hex');
  }

  /** Writes bytes durably to a temporary file that `install` can rename to `path`. */
  async stage(path: string, bytes: Uint8Array, modified?: Date): Promise<string> {
    const file = join(this.stagesInPlace ? this.root : this.temporaryDir, `.tephra-${randomUUID()}.tmp`);
    const descriptor = fs.openSync(file, 'wx');
    try {
      const replaced = this.statFile(path);
      if (replaced) fs.fchmodSync(descriptor, replaced.mode);
      if (bytes.length > BULKY_BYTES) await promisify(fs.writeFile)(descriptor, bytes);
      else fs.writeFileSync(descriptor, bytes);
      if (replaced) keepCreationTime(descriptor, replaced);
      if (modified) fs.futimesSync(descriptor, modified, modified);
      await fsync(descriptor);
      return file;
    } catch (error) {
      await this.discard(file);
      throw error;
    } finally {
      fs.closeSync(descriptor);
    }
  }

  install(staged: string, path: string): void {
    const destination = this.absolute(path);
    try {
      fs.renameSync(staged, destination);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw error;
      this.stagesInPlace = true;
      const neighbour = join(dirname(destination), `.tephra-${randomUUID()}.tmp`);
      try {
        copyDurably(staged, neighbour);
        fs.renameSync(neighbour, destination);
      } finally {
        fs.rmSync(neighbour, { force: true });
      }
      // Only now, so that a failed attempt can be repeated.
      this.discard(staged).catch(() => undefined);
    }
  }

  /** Hard-links a file to a temporary name, so that `install` can restore it even on a full disk. */
  spare(path: string): string | undefined {
    const file = join(this.stagesInPlace ? this.root : this.temporaryDir, `.tephra-${randomUUID()}.tmp`);
    try {
      fs.linkSync(this.absolute(path), file);
      return file;
    } catch {
      // Not every file system has hard links. History has the content too.
      return undefined;
    }
  }

  /** A file that another program holds is left, and removed when the vault is next opened. */
  discard(staged: string): Promise<void> {
    return unlink(staged).catch((error: unknown) => {
      if (!isMissing(error) && !isHeld(error)) throw error;
    });
  }

  /** Replaces one file durably, making its folders. */
  async write(path: string, bytes: Uint8Array): Promise<void> {
    this.assertWritable(path, 'file');
    const staged = await this.stage(path, bytes);
    try {
      this.makeFolder(folderOf(path));
      await whenReleased(() => this.install(staged, path));
    } finally {
      await this.discard(staged);
    }
    await this.flushFolders(['', ...ancestorsOf(path)]);
  }

  rename(from: string, to: string): void {
    fs.renameSync(this.absolute(from), this.absolute(to));
  }

  remove(path: string): void {
    fs.unlinkSync(this.absolute(path));
  }

  /** Creates a folder and its parents, but never the vault's root: that would hide that the root is missing. */
  makeFolder(path: string): void {
    for (const folder of path === '' ? [] : [...ancestorsOf(path), path]) {
      try {
        fs.mkdirSync(this.absolute(folder));
      } catch (error) {
        if (errorCode(error) !== 'EEXIST' || !this.lstat(folder)?.isDirectory()) throw error;
      }
    }
  }

  removeFolderIfEmpty(path: string): void {
    if (this.stat(path)?.isDirectory() && this.namesIn(path).length === 0) fs.rmdirSync(this.absolute(path));
  }

  /** Unlike `stat`, tells `a.md` from `A.md` on a file system that ignores case. */
  hasExactly(path: string): boolean {
    return [...ancestorsOf(path), path].every((step) => this.namesIn(folderOf(step)).includes(nameOf(step)));
  }

  /** Fsyncs folders. A rename survives a power cut only after that. */
  async flushFolders(folders: Iterable<string>): Promise<void> {
    for (const folder of new Set(folders)) if (this.lstat(folder)) await syncFolder(this.absolute(folder));
  }

  private readOnce(path: string, stats: fs.Stats): Buffer | Promise<Buffer> {
    if (stats.size > BULKY_BYTES)
      return open(this.absolute(path), READ_FLAGS).then((file) =>
        file.readFile().finally(() => file.close()),
      );
    const descriptor = fs.openSync(this.absolute(path), READ_FLAGS);
    try {
      return fs.readFileSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  private requireFile(path: string): fs.Stats {
    const stats = this.statFile(path);
    if (!stats) throw Object.assign(new Error('The file is gone'), { code: 'ENOENT' });
    return stats;
  }

  private lstat(path: string): fs.Stats | undefined {
    try {
      return fs.lstatSync(this.absolute(path), { throwIfNoEntry: false });
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }
}
