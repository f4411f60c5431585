import type { Readable } from 'node:stream';
import type { VaultPath } from './vault-path';

export interface ByteRange {
  start: number;
  /** Inclusive. */
  end: number;
}

export interface RawFile {
  path: VaultPath;
  size: number;
  modified: Date;
  mode: number;
}

/** A consistent listing of all of a vault's files: it never shows half of a change. */
export interface RawListing {
  files: RawFile[];
  folders: string[];
  /** Opens a listed file, even if it has since been moved, replaced or deleted. `undefined` if no copy is left. */
  open(path: VaultPath): Promise<Readable | undefined>;
}

/** Direct access to the files, bypassing the index. Includes hidden files. */
export interface RawFiles {
  /** A directory outside the vault. Files named `.tephra-UUID.tmp` that a crash leaves here are cleaned up. */
  readonly temporaryDir: string;
  list(): Promise<RawListing>;
  /** Whether the vault's folder exists and has no entries, not even hidden ones. */
  isEmpty(): Promise<boolean>;
  read(path: VaultPath, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Whether anything exists at a path, or one of its parent folders is a symbolic link. */
  isInTheWay(path: VaultPath): Promise<boolean>;
  stream(path: VaultPath, range?: ByteRange): Promise<Readable>;
}
