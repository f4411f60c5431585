import { nameOf, withoutNoteExtension } from '../../markdown/paths';
import { fileKeys, type LinkableFile, linkKeys, resolveLink } from '../../markdown/resolve-link';
import type { Placement } from '../../store/contract/history-types';
import type { Context } from '../core/operation';

/** More placements than this are work for another thread. */
const MANY_PLACEMENTS = 1000;

/** A file's id, or its path if it has not moved. */
export type FileKey = number | string;

/** Where every file is at one moment. */
export interface Layout {
  find(target: string, sourcePath: string): { file: FileKey; path: string } | undefined;
  pathOf(file: FileKey): string | undefined;
}

/** Files' paths by their ids; `undefined` for one that does not exist. */
export type Paths = ReadonlyMap<number, string | undefined>;

/** The paths that files have had since some change, so that an old link can be resolved as it was then. */
export class Timeline {
  private readonly tracks = new Map<number, Placement[]>();
  private readonly pathsNow = new Map<number, string | undefined>();
  private readonly idsNow = new Map<string, number>();
  private readonly byKey = new Map<string, Set<FileKey>>();
  private readonly keysOf = new Map<FileKey, Set<string>>();
  private readonly titles = new Map<FileKey, Omit<LinkableFile, 'path'>>();
  private readonly fetched = new Set<string>();

  private constructor(
    private readonly context: Context,
    readonly placements: readonly Placement[],
  ) {
    for (const placement of placements) {
      const { fileId, from, to, now } = placement;
      const track = this.tracks.get(fileId) ?? [];
      this.tracks.set(fileId, track);
      track.push(placement);
      this.track(fileId, now, [from, to]);
    }
  }

  static async after(context: Context, changeId: number): Promise<Timeline> {
    const placements = await context.vault.history.placementsAfter(changeId);
    context.restartOnWorkerIf(placements.length > MANY_PLACEMENTS);
    return new Timeline(context, placements);
  }

  /** Registers a file's current path, and the other paths that a layout may give it. */
  track(id: number, now: string | undefined, others: readonly (string | undefined)[]): void {
    this.pathsNow.set(id, now);
    if (now) this.idsNow.set(now, id);
    for (const path of [now, ...others]) if (path) this.index(id, { path });
  }

  /** The keys of every path that a file has had. */
  keysFor(id: number): string[] {
    return [...(this.keysOf.get(id) ?? [])];
  }

  /**
   * Loads the files that these link targets, or their rewritten forms, could reach. Call it before `at` or
   * `now`.
   */
  async learn(targets: Iterable<string>): Promise<void> {
    const keys = [...new Set(targets)].flatMap(linkKeys);
    await this.fetch(keys);
    const files = keys.flatMap((key) => [...(this.byKey.get(key) ?? [])]);
    await this.fetch([...new Set(files)].flatMap((file) => [...(this.keysOf.get(file) ?? [])]));
  }

  /**
   * The layout just after a change, with `others` overriding. Past titles are not stored, so links resolve only
   * by path and name.
   */
  at(changeId: number, others?: Paths): Layout {
    return this.layout(false, (id) => {
      if (others?.has(id)) return others.get(id);
      const next = this.tracks.get(id)?.find((placement) => placement.changeId > changeId);
      return next ? next.from : this.pathsNow.get(id);
    });
  }

  /** The current layout, with `others` overriding. */
  now(others?: Paths): Layout {
    return this.layout(true, (id) => (others?.has(id) ? others : this.pathsNow).get(id));
  }

  /** Where a file was just after a change or, if it did not exist then, where it next appeared. */
  pathAt(id: number, changeId: number): string | undefined {
    const next = this.tracks.get(id)?.find((placement) => placement.changeId > changeId);
    return next ? (next.from ?? next.to) : this.pathsNow.get(id);
  }

  private layout(hasTitles: boolean, pathOfTracked: (id: number) => string | undefined): Layout {
    const pathOf = (file: FileKey): string | undefined =>
      typeof file === 'string' ? file : pathOfTracked(file);
    return {
      pathOf,
      find: (target, sourcePath) => {
        const candidates = linkKeys(target)
          .flatMap((key) => [...(this.byKey.get(key) ?? [])])
          .flatMap((file) => {
            const path = pathOf(file);
            return path ? [{ ...(hasTitles && this.titles.get(file)), file, path }] : [];
          });
        return resolveLink(target, sourcePath, candidates);
      },
    };
  }

  private async fetch(keys: readonly string[]): Promise<void> {
    const wanted = [...new Set(keys)].filter((key) => !this.fetched.has(key));
    for (const key of wanted) this.fetched.add(key);
    for (const { path, title, aliases } of await this.context.vault.links.filesFor(wanted)) {
      const file = this.idsNow.get(path) ?? path;
      // A title that only repeats the file's name changes with a rename, so it is not kept.
      this.titles.set(file, {
        title: title === withoutNoteExtension(nameOf(path)) ? undefined : title,
        aliases,
      });
      this.index(file, { path, title, aliases });
    }
  }

  private index(file: FileKey, names: LinkableFile): void {
    for (const key of fileKeys(names)) {
      this.byKey.set(key, (this.byKey.get(key) ?? new Set()).add(file));
      this.keysOf.set(file, (this.keysOf.get(file) ?? new Set()).add(key));
    }
  }
}
