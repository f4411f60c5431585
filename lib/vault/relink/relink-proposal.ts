import { diffArrays } from 'diff';
import { holdsLinks } from '../../markdown/file-links';
import type { NoteLink } from '../../markdown/read-link';
import type { Warning } from '../../shapes/notes';
import type { Placement } from '../../store/contract/history-types';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { Context } from '../core/operation';
import { linesOf, relinked } from '../undo/later-moves';
import { followLink, LinkedText, type PlacedLink } from './linked-text';
import { Timeline } from './timeline';

/** Past this many changed lines, the whole of a proposed text counts as new. */
const EFFORT = { maxEditLength: 2000 };

/** No stored file has this id. */
const NEW_FILE = 0;

interface Sides {
  base?: Uint8Array;
  wanted: Uint8Array;
}

const spellingOf = ({ style, target }: NoteLink): string => `${style} ${target}`;

/** Whether the agent had asked for a change before it made this proposal. */
export function isOwnEarlier(
  { actor, call = 0 }: StoredProposal,
  change: Pick<Placement, 'actorId' | 'call'>,
): boolean {
  return change.actorId === actor.id && change.call !== undefined && change.call < call;
}

/** For each line, the first of its possible forms that the current text has. */
function matchLines(lines: string[], forms: string[][], current: string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of current) counts.set(line, (counts.get(line) ?? 0) + 1);
  const usable = [...forms.filter(({ length }) => length === lines.length), lines];
  return lines.map((line, index) => {
    const options = usable.map((form) => form[index] ?? line);
    const chosen = options.find((option) => counts.get(option)) ?? options[0] ?? line;
    counts.set(chosen, Math.max(0, (counts.get(chosen) ?? 0) - 1));
    return chosen;
  });
}

/** Maps each line that `wanted` kept unchanged to its position in `base`. */
function keptLines(base: string[], wanted: string[]): Map<number, number> {
  const kept = new Map<number, number>();
  let [inBase, inWanted] = [0, 0];
  for (const { added, removed, count } of diffArrays(base, wanted, EFFORT) ?? []) {
    if (!added && !removed) for (let line = 0; line < count; line++) kept.set(inWanted + line, inBase + line);
    if (!added) inBase += count;
    if (!removed) inWanted += count;
  }
  return kept;
}

/**
 * Brings both sides of a proposed write up to date with the moves made since, so that a rewritten link is
 * no conflict, and a proposed link reaches the file that the agent meant.
 *
 * Say a run moves `Today` to `Mon`, makes a fresh `Today`, and adds a line to an index. A `[[Today]]` that
 * the index already had becomes `[[Mon]]`. One in the new line stays, since the run has put a file there;
 * without the fresh note, it would become `[[Mon]]` too.
 */
export async function relinkProposal(
  context: Context,
  proposal: StoredProposal,
  path: string,
  { current, ...sides }: Sides & { current?: Uint8Array },
): Promise<Sides & { warnings: Warning[] }> {
  const { history } = context.vault;
  const { fileId, lastChange, folders = [] } = proposal;
  if (!holdsLinks(path) || (path === proposal.path && !(await history.hasMovesAfter(lastChange))))
    return { ...sides, warnings: [] };

  const timeline = await Timeline.after(context, lastChange);
  const wanted = new LinkedText(context, path, sides.wanted);
  const base = sides.base && new LinkedText(context, path, sides.base);
  await timeline.learn([...wanted.targets, ...(base?.targets ?? [])]);

  const own = new Map<number, string | undefined>(
    timeline.placements
      .filter((placement) => isOwnEarlier(proposal, placement))
      .map(({ fileId, to }) => [fileId, to]),
  );
  if (!current) {
    // A new note's links can reach the note itself.
    timeline.track(NEW_FILE, undefined, [proposal.path, path]);
    own.set(NEW_FILE, proposal.path);
  }
  const now = { layout: timeline.now(new Map([[NEW_FILE, path]])), source: path };
  const seen = { layout: timeline.at(lastChange), source: proposal.path };
  const planned = { layout: timeline.at(lastChange, own), source: proposal.path };
  const followProposed = (link: PlacedLink): string | undefined => {
    const meant = planned.layout.find(link.target, planned.source)?.file;
    const isOwnFile = typeof meant === 'number' && own.has(meant);
    const isSeen = !isOwnFile && seen.layout.find(link.target, seen.source);
    return followLink(link, isSeen ? seen : planned, now, { folders });
  };
  if (!base) {
    const { bytes, warnings } = wanted.mend(followProposed);
    return { wanted: bytes, warnings };
  }

  // A stored line of the base has been rewritten by each move. A line from an earlier proposal has not.
  const stored = { ...seen, source: (fileId && timeline.pathAt(fileId, lastChange)) || path };
  const firstSince = fileId && (await history.firstSince(fileId, lastChange + 1));
  const recorded = firstSince
    ? await relinked(context, firstSince.fileId, firstSince.version - 1, base.bytes)
    : base.bytes;
  const baseLines = matchLines(
    base.lines,
    [recorded, base.mend((link) => followLink(link, stored, now)).bytes, base.mend(followProposed).bytes].map(
      linesOf,
    ),
    linesOf(current),
  );
  const newBase = new LinkedText(context, path, base.encode(baseLines.join('\n')));

  // A link on an edited line gets the same new target as it got in the base.
  const kept = keptLines(base.lines, wanted.lines);
  const untouched = new Set(kept.values());
  const respelled = new Map(
    base.links.flatMap((link, index) =>
      untouched.has(link.line) || newBase.links.length !== base.links.length
        ? []
        : [[spellingOf(link), newBase.links[index]?.target] as const],
    ),
  );
  const mended = wanted.mend((link) => {
    if (kept.has(link.line)) return undefined;
    const target = respelled.get(spellingOf(link));
    if (target === undefined) return followProposed(link);
    return target === link.target ? undefined : target;
  });
  const lines = mended.text.split('\n');
  const text =
    lines.length === wanted.lines.length
      ? lines.map((line, index) => baseLines[kept.get(index) ?? -1] ?? line).join('\n')
      : mended.text;
  return { base: newBase.bytes, wanted: wanted.encode(text), warnings: mended.warnings };
}
