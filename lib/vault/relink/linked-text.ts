import { type Caller, canReach } from '../../access/caller';
import { isTephraError } from '../../errors';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { retargetFile } from '../../markdown/file-links';
import type { NoteLink } from '../../markdown/read-link';
import { newTarget, unwritable } from '../../markdown/retarget';
import { abbreviate } from '../../markdown/text';
import type { Warning } from '../../shapes/notes';
import { isHeavy, workOf } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import type { Layout } from './timeline';

const MOST_WARNINGS = 10;
/** About how many times a text is parsed while its links are rewritten, for estimating the work. */
const PARSES = 8;

/** A note's path and those of all other files, at one moment. That is all it takes to resolve the note's links. */
export interface Standpoint {
  layout: Layout;
  source: string;
}

/** A link, with the number of its line from 0. */
export type PlacedLink = NoteLink & { line: number };

export interface Mended {
  text: string;
  bytes: Uint8Array;
  warnings: Warning[];
}

/**
 * The target that a link needs at `to` in order to reach the file that it reached at `from`; `undefined` if it
 * needs no change. For a token limited to folders, a file is followed only while it is inside them.
 */
export function followLink(
  link: NoteLink,
  from: Standpoint,
  to: Standpoint,
  caller: Pick<Caller, 'folders'> = { folders: [] },
): string | undefined {
  const meant = link.target === '' ? undefined : from.layout.find(link.target, from.source);
  const path = meant && to.layout.pathOf(meant.file);
  if (!meant || !path || !canReach(caller, meant.path)) return undefined;
  if (!canReach(caller, path)) throw unwritable(to.source);
  return newTarget(link, {
    oldPath: from.source,
    newPath: to.source,
    moved: () => path,
    before: (target, source) => from.layout.find(target, source)?.path,
    after: (target, source) => to.layout.find(target, source)?.path,
  });
}

/** A note's or a canvas's content, whose links can be given other targets. */
export class LinkedText {
  readonly text: string;
  readonly lines: string[];
  readonly links: PlacedLink[] = [];
  private readonly encoding: ReturnType<typeof decodeNote>['encoding'];

  constructor(
    private readonly context: Pick<Context, 'limits' | 'restartOnWorkerIf'>,
    readonly path: string,
    readonly bytes: Uint8Array,
  ) {
    context.restartOnWorkerIf(isHeavy(PARSES * workOf(bytes)));
    ({ text: this.text, encoding: this.encoding } = decodeNote(bytes));
    this.lines = this.text.split('\n');
    let [line, lineEnd] = [-1, 0];
    const collect = (link: NoteLink, offset: number): undefined => {
      while (offset >= lineEnd) lineEnd += (this.lines[++line]?.length ?? Infinity) + 1;
      this.links.push({ ...link, line });
    };
    retargetFile(path, this.text, collect, context.limits);
  }

  get targets(): string[] {
    return this.links.map(({ target }) => target);
  }

  encode(text: string): Uint8Array {
    return text === this.text ? this.bytes : encodeNote(text, this.encoding);
  }

  /** A link that cannot be written with its new target stays as it is, with a warning. */
  mend(retarget: (link: PlacedLink) => string | undefined): Mended {
    const failed = new Set<string>();
    const unlessUnwritable = <T>(attempt: () => T, links: PlacedLink[]): T | undefined => {
      try {
        return attempt();
      } catch (error) {
        if (!isTephraError(error, 'invalid_path')) throw error;
        for (const { target } of links) failed.add(target);
        return undefined;
      }
    };
    const targets = this.links.map((link) => unlessUnwritable(() => retarget(link), [link]));
    const changed = this.links.filter((_, index) => targets[index] !== undefined);
    let next = 0;
    const rewrite = (): string =>
      retargetFile(this.path, this.text, () => targets[next++], this.context.limits);
    const text = (changed.length > 0 ? unlessUnwritable(rewrite, changed) : undefined) ?? this.text;
    const warnings = [...failed].slice(0, MOST_WARNINGS).map((target) => ({
      code: 'dead_link',
      message: `The link to "${abbreviate(target)}" in "${this.path}" could not follow its file, which has moved. Correct it by hand.`,
    }));
    return { text, bytes: this.encode(text), warnings };
  }
}
