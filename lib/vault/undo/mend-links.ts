import { holdsLinks } from '../../markdown/file-links';
import { abbreviate } from '../../markdown/text';
import type { Warning } from '../../shapes/notes';
import type { VaultWriter } from '../../store/contract/writer-types';
import type { Context } from '../core/operation';
import { followLink, LinkedText, type PlacedLink, type Standpoint } from '../relink/linked-text';
import { type Layout, type Paths, Timeline } from '../relink/timeline';
import { linesOf } from './later-moves';
import { bytesOf, type Rewind } from './rewind-file';

/** A note as it was at some moment. */
interface Snapshot extends Standpoint {
  lines: Set<string>;
}

/** Line ends are ignored, since a merge may change them. */
function lineSetOf(bytes: Uint8Array | undefined): Set<string> {
  return new Set(linesOf(bytes).map((line) => line.trimEnd()));
}

interface Moments {
  past: Snapshot[];
  /** When its current version was made. */
  written: Standpoint;
  now: Snapshot;
  undone: Standpoint;
}

/** The note before the first of the undone changes, and before each of them that touched it. */
async function pastOf(
  { vault: { history } }: Context,
  timeline: Timeline,
  { file, revisions }: Rewind,
  firstChange: number,
): Promise<Snapshot[]> {
  const first = await history.firstSince(file.id, firstChange);
  const moments = [{ changeId: firstChange, before: first ? first.before : file }, ...revisions];
  const past = [];
  for (const { changeId, before } of moments) {
    const lines = lineSetOf(before && (await history.content(before.hash)));
    const source = timeline.pathAt(file.id, changeId - 1) ?? file.path;
    past.push({ lines, source, layout: timeline.at(changeId - 1) });
  }
  return past;
}

function reaches({ layout, source }: Standpoint, { target }: PlacedLink): ReturnType<Layout['find']> {
  return layout.find(target, source);
}

/** The target that a link in the restored text needs. The snapshot that holds its line tells which file it meant. */
function targetAfterUndo(
  link: PlacedLink,
  line: string,
  { past, written, now, undone }: Moments,
): string | undefined {
  if (!now.lines.has(line)) {
    const origin = past.find(({ lines }) => lines.has(line));
    if (origin) return followLink(link, origin, undone);
    // A merge or the owner wrote this line, so no snapshot holds it. Use a snapshot in which the link resolves,
    // or keep it if it works.
    const moments = [now, ...past].filter((moment) => reaches(moment, link));
    const known =
      moments.find(({ lines }) => [...lines].some((other) => other.includes(link.target))) ??
      (reaches(undone, link) ? undefined : moments[0]);
    return known && followLink(link, known, undone);
  }
  // A file that an earlier undo left in conflict still has its links from before that undo.
  const kept = followLink(link, reaches(now, link) ? now : written, undone);
  const [start] = past;
  const isAtRisk = kept !== undefined || !reaches(undone, link);
  if (!start?.lines.has(line) || !isAtRisk) return kept;
  // The line is older than the undone changes, so it gets back the meaning that it had then.
  const meant = reaches(start, link);
  return meant && !undone.layout.pathOf(meant.file) ? kept : followLink(link, start, undone);
}

/** Warns of links in a conflicted file. It is left unchanged, so they cannot follow the files that move back. */
async function strandedLinks(
  context: Context,
  timeline: Timeline,
  { file }: Rewind,
  paths: Paths,
): Promise<Warning[]> {
  const bytes = !file.isDeleted && (await bytesOf(context, file));
  if (!bytes) return [];
  const text = new LinkedText(context, file.path, bytes);
  await timeline.learn(text.targets);
  const [now, undone] = [timeline.now(), timeline.now(paths)];
  const stranded = text.links.find(({ target }) => {
    const meant = now.find(target, file.path)?.file;
    return meant !== undefined && undone.pathOf(meant) && undone.find(target, file.path)?.file !== meant;
  });
  if (!stranded) return [];
  const message = `"${file.path}" is left as it is, so its link to "${abbreviate(stranded.target)}" does not follow that file back. Settle the conflict to mend it.`;
  return [{ code: 'dead_link', message }];
}

/**
 * Keeps links pointing at their files through an undo, by changing `rewinds`. Links in restored text follow the
 * moves made since, and links written since follow the files that move back.
 */
export async function mendLinks(
  context: Context,
  writer: VaultWriter,
  rewinds: Map<number, Rewind>,
  firstChange: number,
): Promise<void> {
  const { vault, limits } = context;
  // A deleted file's path can change with a folder move that moved no existing file.
  const isDisplaced = ({ file, target }: Rewind): boolean =>
    target !== undefined && target.path !== file.path;
  if (![...rewinds.values()].some(isDisplaced) && !(await vault.history.hasMovesAfter(firstChange - 1)))
    return;
  const timeline = await Timeline.after(context, firstChange - 1);
  const paths = new Map<number, string | undefined>();
  for (const { file, target, conflict } of rewinds.values()) {
    const now = file.isDeleted ? undefined : file.path;
    timeline.track(file.id, now, [target?.path]);
    if (!conflict && target?.path !== now) paths.set(file.id, target?.path);
  }

  const candidates = new Map(rewinds);
  const arriving = [...paths].flatMap(([id, path]) => (path ? timeline.keysFor(id) : []));
  const sources =
    arriving.length > 0
      ? [...(await vault.links.sourcesFor(arriving)), ...(await vault.index.canvases())]
      : [];
  for (const path of sources) {
    const file = await writer.find(path);
    if (file && !candidates.has(file.id))
      candidates.set(file.id, { file: { ...file, isDeleted: false }, revisions: [], target: file });
  }

  for (const rewind of candidates.values()) {
    const { file, target, conflict } = rewind;
    if (!holdsLinks(file.path) || file.size > limits.noteBytes) continue;
    if (conflict) rewind.warnings = await strandedLinks(context, timeline, rewind, paths);
    if (!target) continue;
    const bytes = await bytesOf(context, target);
    const text = bytes && new LinkedText(context, target.path, bytes);
    if (!text?.links.length) continue;
    await timeline.learn(text.targets);
    const lines = lineSetOf(file.isDeleted ? undefined : await bytesOf(context, file));
    const { changeId = firstChange } = (await vault.history.revision(file.id, file.version)) ?? {};
    const moments = {
      written: { source: file.path, layout: timeline.at(changeId) },
      past: await pastOf(context, timeline, rewind, firstChange),
      now: { lines, source: file.path, layout: timeline.now() },
      undone: { source: target.path, layout: timeline.now(paths) },
    };
    const mended = text.mend((link) =>
      targetAfterUndo(link, text.lines[link.line]?.trimEnd() ?? '', moments),
    );
    if (mended.text === text.text && mended.warnings.length === 0) continue;
    rewinds.set(file.id, {
      ...rewind,
      target: { path: target.path, bytes: mended.bytes },
      warnings: conflict ? rewind.warnings : mended.warnings,
    });
  }
}
