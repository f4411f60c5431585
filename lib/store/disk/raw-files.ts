import type { Readable } from 'node:stream';
import { ancestorsOf } from '../../markdown/paths';
import type { ByteRange, RawFiles, RawListing } from '../contract/raw-file-types';
import type { VaultPath } from '../contract/vault-path';
import type { VaultHandles } from '../vault/handles';
import { listAtOneMoment } from './raw-listing';
import type { VaultFolder } from './vault-folder';

export class FolderFiles implements RawFiles {
  readonly temporaryDir: string;
  private readonly disk: VaultFolder;

  constructor(private readonly handles: VaultHandles) {
    this.disk = handles.disk;
    this.temporaryDir = handles.disk.temporaryDir;
  }

  list(): Promise<RawListing> {
    return listAtOneMoment(this.handles);
  }

  async isEmpty(): Promise<boolean> {
    return !this.handles.presence.absence() && this.disk.namesIn('').length === 0;
  }

  async read(path: VaultPath, maxBytes: number): Promise<Uint8Array | undefined> {
    const stats = this.disk.statFile(path);
    return stats && stats.size <= maxBytes ? this.disk.read(path) : undefined;
  }

  async isInTheWay(path: VaultPath): Promise<boolean> {
    return (
      !!this.disk.stat(path) || ancestorsOf(path).some((folder) => this.disk.stat(folder)?.isSymbolicLink())
    );
  }

  async stream(path: VaultPath, range?: ByteRange): Promise<Readable> {
    return this.disk.stream(path, range);
  }
}
