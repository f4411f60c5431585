import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { clock } from './virtual-clock';

/** A stand-in for a Hugging Face bucket and its mounts, with the timings of huggingface/hf-mount. */

const ABSENCE_MS = 30_000;
const STALE_MS = 10_000;
const LISTING_MS = 30_000;
const CALL_MS = 85;
const JUNK = [
  '.DS_Store',
  '.Spotlight-V100',
  '.Trashes',
  '.fseventsd',
  '__MACOSX',
  'Thumbs.db',
  'desktop.ini',
];

interface Upload {
  path: string;
  /** `undefined` deletes the file. */
  bytes: Buffer | undefined;
  lands: number;
  from: BucketMount;
}

const mounts = new Map<string, BucketMount>();
const parentOf = (path: string): string => path.split('/').slice(0, -1).join('/');
const isBelow = (path: string, folder: string): boolean => folder === '' || path.startsWith(`${folder}/`);

function fail(code: string, path: string): never {
  throw Object.assign(new Error(`${code}: ${path}`), { code });
}

export class RemoteBucket {
  readonly uploads: Upload[] = [];

  /** `uploadMs` is how long a change to a path takes to reach the bucket. */
  constructor(readonly uploadMs: (path: string) => number) {}

  /** The files that have landed, with a mount's own changes on top. */
  files(own?: BucketMount): Map<string, Buffer> {
    const files = new Map<string, Buffer>();
    const arrived = this.uploads.filter(({ lands, from }) => lands <= Date.now() || from === own);
    for (const { path, bytes } of arrived.sort((a, b) => a.lands - b.lands))
      if (bytes) files.set(path, bytes);
      else files.delete(path);
    return files;
  }
}

/** One machine's view of the bucket. It sees its own changes at once, and those of others late. */
export class BucketMount {
  /** Gives the error code, if any, with which a call fails. `bytes` is what it would write. */
  fault: (call: string, path: string, bytes?: Buffer) => string | undefined = () => undefined;
  private readonly seen = new Map<string, { bytes: Buffer | undefined; until: number }>();
  private readonly listings = new Map<string, { paths: Set<string>; until: number }>();
  /** When each empty folder vanishes. */
  private readonly made = new Map<string, number>();

  constructor(
    private readonly remote: RemoteBucket,
    readonly root: string,
  ) {
    mounts.set(root, this);
  }

  async call(name: string, path: string, argument: unknown): Promise<unknown> {
    const bytes =
      name !== 'writeFile'
        ? undefined
        : argument instanceof Readable
          ? await buffer(argument)
          : Buffer.from(argument as string);
    const to = name === 'rename' ? String(argument).slice(this.root.length + 1) : path;
    await clock.sleep(CALL_MS);
    const code = this.fault(name, to, bytes);
    if (code) fail(code, to);
    switch (name) {
      case 'readdir':
        return this.list(path, Boolean(argument));
      case 'readFile':
        return this.require(path).toString();
      case 'open': {
        const content = this.require(path);
        return { createReadStream: () => Readable.from([content]), close: async () => undefined };
      }
      case 'stat':
        // Dates drift unprompted.
        return { size: this.require(path).length, mtimeMs: Date.now() };
      case 'mkdir':
        this.assertCreatable(path);
        return void this.made.set(path, Date.now() + LISTING_MS);
      case 'writeFile':
        this.assertCreatable(path);
        return this.put(path, bytes);
      case 'rename':
        this.assertCreatable(to);
        this.put(to, this.require(path));
        return this.put(path, undefined);
      case 'rm':
        return [...(this.look(path) ? [path] : []), ...this.below(path)].forEach((file) =>
          this.put(file, undefined),
        );
      case 'rmdir':
        return this.below(path).length > 0 ? fail('ENOTEMPTY', path) : void this.made.delete(path);
      default:
        return fail('ENOTSUP', path);
    }
  }

  private look(path: string): Buffer | undefined {
    const seen = this.seen.get(path);
    return seen && seen.until > Date.now()
      ? seen.bytes
      : this.remember(path, this.remote.files(this).get(path));
  }

  private remember(path: string, bytes: Buffer | undefined): Buffer | undefined {
    this.seen.set(path, { bytes, until: Date.now() + (bytes ? STALE_MS : ABSENCE_MS) });
    return bytes;
  }

  private require(path: string): Buffer {
    return this.look(path) ?? fail('ENOENT', path);
  }

  private below(folder: string): string[] {
    let listing = this.listings.get(folder);
    if (!listing || listing.until <= Date.now()) {
      listing = { paths: new Set(this.remote.files(this).keys()), until: Date.now() + LISTING_MS };
      this.listings.set(folder, listing);
    }
    return [...listing.paths].filter((path) => isBelow(path, folder));
  }

  private isFolder(path: string): boolean {
    return path === '' || (this.made.get(path) ?? 0) > Date.now() || this.below(path).length > 0;
  }

  private list(folder: string, withTypes: boolean): unknown[] {
    if (!this.isFolder(folder)) fail('ENOENT', folder);
    const paths = this.below(folder).map((path) => path.slice(folder.length + 1));
    const names = [...new Set(paths.map((path) => path.split('/')[0] as string))];
    if (!withTypes) return names;
    return names.map((name) => ({
      name,
      isFile: () => paths.includes(name),
      isDirectory: () => !paths.includes(name),
    }));
  }

  private assertCreatable(path: string): void {
    if (!this.isFolder(parentOf(path))) fail('ENOENT', path);
    const name = path.split('/').at(-1) as string;
    if (JUNK.includes(name) || name.startsWith('._')) fail('EACCES', path);
  }

  private put(path: string, bytes: Buffer | undefined): void {
    const { uploads, uploadMs } = this.remote;
    // Changes to one path keep their order. Changes to two need not.
    const before = uploads.findLast((upload) => upload.path === path && upload.from === this)?.lands ?? 0;
    uploads.push({ path, bytes, lands: Math.max(before, Date.now() + uploadMs(path)), from: this });
    this.remember(path, bytes);
    for (const { paths } of this.listings.values())
      if (bytes) paths.add(path);
      else paths.delete(path);
  }
}

/** `node:fs/promises`, with every call on a path inside a mount sent to that mount. */
export function withMounts(real: Record<string, unknown>): Record<string, unknown> {
  const routed = Object.entries(real).map(([name, original]) => {
    if (typeof original !== 'function') return [name, original];
    return [
      name,
      (path: unknown, ...rest: unknown[]): unknown => {
        const mount = [...mounts.values()].find(({ root }) => `${String(path)}/`.startsWith(`${root}/`));
        return mount
          ? mount.call(name, String(path).slice(mount.root.length + 1), rest[0])
          : original(path, ...rest);
      },
    ];
  });
  return Object.fromEntries(routed) as Record<string, unknown>;
}
