import { applyEdits, editsBetween, type Edit } from './edits';

export type Winner = 'mine' | 'theirs';

/** The lines that both sides changed, as each side has them. */
export type Overlap = Record<Winner, string>;

export interface Merge extends Record<Winner, string> {
  /** If empty, `mine` and `theirs` are equal. Otherwise each is the merge in which that side wins the overlaps. */
  overlaps: Overlap[];
}

interface Cluster extends Record<Winner, Edit[]> {
  from: number;
  to: number;
}

/** Groups edits that overlap or are adjacent. Edits that meet only at a line break stay separate. */
function clustersOf(base: string, edits: (Edit & { side: Winner })[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (const edit of edits.sort((a, b) => a.from - b.from || a.to - b.to)) {
    let last = clusters.at(-1);
    const meets = edit.from === last?.to;
    const insertsAlike = meets && last?.from === edit.to;
    const opensLine = edit.from === edit.to && edit.insert.startsWith('\n');
    const apart = meets && !insertsAlike && (opensLine || edit.from === 0 || base[edit.from - 1] === '\n');
    if (!last || edit.from > last.to || apart) {
      last = { from: edit.from, to: edit.to, mine: [], theirs: [] };
      clusters.push(last);
    }
    last.to = Math.max(last.to, edit.to);
    last[edit.side].push(edit);
  }
  return clusters;
}

/** Both sides added text at one spot, as when an agent appends while someone types at the end. */
function joinInsertions(mine: string, theirs: string, atLineStart: boolean): string | undefined {
  if (mine.startsWith(theirs)) return mine;
  if (theirs.startsWith('\n')) return mine + theirs;
  if (!atLineStart) return undefined;
  return theirs.endsWith('\n') ? theirs + mine : `${theirs}\n${mine}`;
}

function agreedText(base: string, cluster: Cluster, { mine, theirs }: Overlap): string | undefined {
  if (cluster.theirs.length === 0 || mine === theirs) return mine;
  if (cluster.mine.length === 0) return theirs;
  if (cluster.from < cluster.to) return undefined;
  return joinInsertions(mine, theirs, cluster.from === 0 || base[cluster.from - 1] === '\n');
}

/** A three-way merge of two texts that were both edited from `base`. */
export function merge(base: string, mine: string, theirs: string): Merge {
  const tagged = (text: string, side: Winner): (Edit & { side: Winner })[] =>
    editsBetween(base, text).map((edit) => ({ ...edit, side }));
  const outcome: Record<Winner, Edit[]> = { mine: [], theirs: [] };
  const overlaps: Overlap[] = [];

  for (const cluster of clustersOf(base, [...tagged(mine, 'mine'), ...tagged(theirs, 'theirs')])) {
    const { from, to } = cluster;
    const sidesOf = (start: number, end: number): Overlap => ({
      mine: applyEdits(base, cluster.mine, start, end),
      theirs: applyEdits(base, cluster.theirs, start, end),
    });
    const sides = sidesOf(from, to);
    const agreed = agreedText(base, cluster, sides);
    outcome.mine.push({ from, to, insert: agreed ?? sides.mine });
    outcome.theirs.push({ from, to, insert: agreed ?? sides.theirs });
    if (agreed === undefined) {
      const lineEnd = base.indexOf('\n', to);
      overlaps.push(sidesOf(base.slice(0, from).lastIndexOf('\n') + 1, lineEnd < 0 ? base.length : lineEnd));
    }
  }
  return { mine: applyEdits(base, outcome.mine), theirs: applyEdits(base, outcome.theirs), overlaps };
}
