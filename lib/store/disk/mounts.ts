import { existsSync, lstatSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { folderOf, isInside } from '../../markdown/paths';
import { readJsonFile, writeJsonFile } from './small-files';
import { FolderSurvey } from './survey';

/** Remembers which folders inside a vault were mount points. This is specific to the machine, so backups omit it. */
export class Mounts {
  private readonly file: string;

  constructor(
    private readonly root: string,
    stateDir: string,
  ) {
    this.file = join(stateDir, 'mounts.json');
  }

  /** The known mount points that are now unmounted and empty. */
  bare(): string[] {
    return this.known().filter(
      (folder) =>
        this.isMounted(folder) === false && new FolderSurvey(join(this.root, folder)).absence() === 'empty',
    );
  }

  /** Updates the known mount points after a scan of `roots` that found `folders`. */
  update(roots: readonly string[], folders: readonly string[]): void {
    const [before, bare] = [this.known(), this.bare()];
    const isScanned = (folder: string): boolean =>
      roots.some((root) => folder === root || isInside(folder, root));
    const kept = before.filter((folder) => !isScanned(folder) || bare.includes(folder));
    const after = [...new Set([...kept, ...folders.filter((folder) => this.isMounted(folder))])].sort();
    if (String(after) !== String(before)) writeJsonFile(this.file, after);
  }

  private known(): string[] {
    return (existsSync(this.file) && readJsonFile<string[]>(this.file)) || [];
  }

  /** `undefined` if the folder is gone or cannot be looked at. */
  private isMounted(folder: string): boolean | undefined {
    try {
      return lstatSync(join(this.root, folder)).dev !== statSync(join(this.root, folderOf(folder))).dev;
    } catch {
      return undefined;
    }
  }
}
