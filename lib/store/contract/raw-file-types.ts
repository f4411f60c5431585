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

/** All of a vault's files between two changes. */
export interface RawListing {
  files: RawFile[];
  folders: string[];
  /** A listed file, even if it has since been moved, replaced or deleted. Nothing if no copy of it is left. */
  open(path: VaultPath): Promise<Readable | undefined>;
}

/** Files as they lie in the folder, hidden ones included. */
export interface RawFiles {
  /** Outside the folder. A `.tephra-UUID.tmp` that a crash leaves here is removed. */
  readonly temporaryDir: string;
  list(): Promise<RawListing>;
  /** Whether the folder is there, and holds nothing. */
  isEmpty(): Promise<boolean>;
  read(path: VaultPath, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Whether anything is at a path, or a symbolic link stands for a folder above it. */
  isInTheWay(path: VaultPath): Promise<boolean>;
  stream(path: VaultPath, range?: ByteRange): Promise<Readable>;
}
