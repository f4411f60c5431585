import { lstat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import type { ByteRange, RawFile, RawFiles } from '../types';
import type { VaultPath } from '../vault-path';
import { isMissing } from './disk-errors';
import { TEMPORARY_NAME, type VaultFolder } from './vault-folder';
import { walk } from './walk';

export class FolderFiles implements RawFiles {
  constructor(private readonly disk: VaultFolder) {}

  async list(): Promise<{ files: RawFile[]; folders: string[] }> {
    const { files, folders } = await walk(this.disk.root, '', {
      include: (name) => !TEMPORARY_NAME.test(name),
    });
    const listed = [];
    for (const path of files) {
      try {
        const { size, mtime } = await lstat(this.disk.absolute(path));
        listed.push({ path: path as VaultPath, size, modified: mtime });
      } catch (error) {
        if (!isMissing(error)) throw error;
      }
    }
    return { files: listed, folders };
  }

  async isEmpty(): Promise<boolean> {
    return this.disk.namesIn('').length === 0;
  }

  async read(path: VaultPath, maxBytes: number): Promise<Uint8Array | undefined> {
    const stats = this.disk.statFile(path);
    return stats && stats.size <= maxBytes ? this.disk.read(path) : undefined;
  }

  async stream(path: VaultPath, range?: ByteRange): Promise<Readable> {
    return this.disk.stream(path, range);
  }
}
