import type { Readable } from 'node:stream';
import type { SkippedFile } from '../../shapes/vault';

export interface SourceFile {
  /** The path as the source gives it, not yet validated. */
  path: string;
  size: number;
  modified: Date;
  read(): Promise<Uint8Array>;
  stream(): Promise<Readable>;
}

/** A zip or a folder to import. */
export interface ImportSource {
  files: SourceFile[];
  folders: string[];
  skipped: SkippedFile[];
  warnings: SkippedFile[];
  /** Whether a single top-level folder is probably a wrapper that the import should strip. */
  mayBeWrapped: boolean;
  close(): void;
}
