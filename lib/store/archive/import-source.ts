import type { Readable } from 'node:stream';
import type { SkippedFile } from '../../shapes/vault';

export interface SourceFile {
  /** As the source gives it: not yet checked. */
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
  /** Whether one folder around everything is likely just packaging. */
  mayBeWrapped: boolean;
  close(): void;
}
