import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJsonFile, writeJsonFile } from '../disk/small-files';

export const MARKS_FILE = 'versions.json';
const RESERVED_AT_ONCE = 1000;

interface Marks {
  /** New versions start above this, since a lost database may have issued the numbers up to it. */
  floor: number;
  /** No number above this has been given out. */
  ceiling: number;
  /** When the database was last rebuilt from the files. */
  rebuilt?: number;
  /** How much history that rebuild recovered. Absent if it recovered none. */
  salvaged?: 'all' | 'part';
}

/** Kept beside the vault's database, so that no version number is used again after losing it. */
export class VersionMarks {
  private readonly file: string;
  private marks: Marks;

  constructor(stateDir: string) {
    this.file = join(stateDir, MARKS_FILE);
    this.marks = this.read();
  }

  /** Whether the vault has ever had a version, and so should have a database. */
  get exist(): boolean {
    return existsSync(this.file);
  }

  get ceiling(): number {
    return this.marks.ceiling;
  }

  get rebuilt(): number | undefined {
    return this.marks.rebuilt;
  }

  get salvaged(): Marks['salvaged'] {
    return this.marks.salvaged;
  }

  /** The write lock must be held. */
  next(last: number): number {
    const version = Math.max(last, this.marks.floor) + 1;
    // Read again, since another process may have reserved more.
    if (version > this.marks.ceiling && version > (this.marks = this.read()).ceiling)
      this.write({ ...this.marks, ceiling: Math.ceil(version / RESERVED_AT_ONCE) * RESERVED_AT_ONCE });
    return version;
  }

  /** Makes every later version exceed `floor`. The vault must not be open. */
  skipTo(floor: number): void {
    this.write({ ...this.marks, floor, ceiling: floor });
  }

  /** Unless all history was recovered, skips every version number that the old database may have issued. */
  markRebuilt(salvaged: Marks['salvaged']): void {
    const { floor, ceiling } = this.marks;
    this.write({ floor: salvaged === 'all' ? floor : ceiling, ceiling, rebuilt: Date.now(), salvaged });
  }

  private read(): Marks {
    return { floor: 0, ceiling: 0, ...readJsonFile<Marks>(this.file) };
  }

  private write(marks: Marks): void {
    writeJsonFile(this.file, marks);
    this.marks = marks;
  }
}
