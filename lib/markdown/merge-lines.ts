import { diffArrays } from 'diff';
import { keepLineEnds } from './line-ends';

export interface LineMerge {
  /** Where both changed the same lines, this has the wanted side. */
  text: string;
  isClean: boolean;
}

/** Replaces the base's lines `from` up to `to`. */
interface Hunk {
  from: number;
  to: number;
  lines: string[];
}

/** Past this, the middle of two texts counts as one change, which can only add conflicts. */
const EFFORT = { maxEditLength: 2000 };

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
}

function hunksBetween(base: string[], other: string[]): Hunk[] {
  const shorter = Math.min(base.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && base[head] === other[head]) head++;
  while (tail < shorter - head && base.at(-1 - tail) === other.at(-1 - tail)) tail++;
  const [removed, added] = [base.slice(head, base.length - tail), other.slice(head, other.length - tail)];
  if (removed.length + added.length === 0) return [];
  const parts = removed.length > 0 && added.length > 0 ? diffArrays(removed, added, EFFORT) : undefined;
  if (!parts) return [{ from: head, to: head + removed.length, lines: added }];

  const hunks: Hunk[] = [];
  let at = head;
  for (const { added: isAdded, removed: isRemoved, value } of parts) {
    if (isAdded || isRemoved) {
      if (hunks.at(-1)?.to !== at) hunks.push({ from: at, to: at, lines: [] });
      const hunk = hunks.at(-1) as Hunk;
      if (isAdded) hunk.lines = hunk.lines.concat(value);
      else hunk.to += value.length;
    }
    if (!isAdded) at += value.length;
  }
  return hunks;
}

/** Hunks that only meet do not overlap, so text added just after another's change is kept. */
function overlap(a: Hunk, b: Hunk): boolean {
  return a.from < b.to && b.from < a.to;
}

function isInsertion({ from, to }: Hunk): boolean {
  return from === to;
}

/**
 * An added or removed paragraph can be described with its blank line before or after it. Picks whichever avoids
 * a conflict.
 */
function slideClear(base: string[], own: Hunk[], others: Hunk[]): Hunk[] {
  return own.map((hunk, index) => {
    const obstacle =
      (isInsertion(hunk) || hunk.lines.length === 0) && others.find((other) => overlap(hunk, other));
    const earliest = own[index - 1]?.to ?? 0;
    if (obstacle && !isInsertion(obstacle) && hunk.lines.length === 0) {
      const [from, to] = [hunk.from - 1, hunk.to - 1];
      const canSlide = from >= earliest && obstacle.from === to && base[from] === '' && base[to] === '';
      return canSlide ? { from, to, lines: [] } : hunk;
    }
    if (!obstacle || !isInsertion(hunk) || earliest > obstacle.from) return hunk;
    const passed = base.slice(obstacle.from, hunk.from);
    const together = passed.concat(hunk.lines);
    const canSlide = passed.every((line, at) => line === together[hunk.lines.length + at]);
    return canSlide
      ? { from: obstacle.from, to: obstacle.from, lines: together.slice(0, hunk.lines.length) }
      : hunk;
  });
}

/** If one side removes a paragraph and the other adds lines right under it, those lines keep its blank line. */
function spareBlankLines(base: string[], own: Hunk[], others: Hunk[]): Hunk[] {
  return own.map((hunk) => {
    const within = hunk.lines.length === 0 ? others.filter((other) => overlap(hunk, other)) : [];
    const [added] = within;
    const isUnder =
      added && within.length === 1 && isInsertion(added) && base.slice(added.from, hunk.to).join('') === '';
    return isUnder ? { ...hunk, to: added.from } : hunk;
  });
}

function apply(base: string[], hunks: Hunk[], { from, to }: Hunk): string[] {
  const ends = [from, ...hunks.map((hunk) => hunk.to)];
  return ends.flatMap((end, index) =>
    base.slice(end, hunks[index]?.from ?? to).concat(hunks[index]?.lines ?? []),
  );
}

/** Joins what both sides inserted at one place, without duplicates. Lines that continue a paragraph come first. */
function joinInsertions(current: string[], wanted: string[], isWantedOlder: boolean): string[] {
  const holds = (all: string[], some: string[]): boolean =>
    `\n${all.join('\n')}\n`.includes(`\n${some.join('\n')}\n`);
  if (holds(current, wanted)) return current;
  if (holds(wanted, current)) return wanted;
  const [currentStartsAnew, wantedStartsAnew] = [current[0] === '', wanted[0] === ''];
  const isWantedFirst = currentStartsAnew === wantedStartsAnew ? isWantedOlder : currentStartsAnew;
  return isWantedFirst ? wanted.concat(current) : current.concat(wanted);
}

/**
 * A three-way merge: applies the change from `base` to `wanted` to `current`. In an undo, restored lines go
 * above any that were added at the same place since.
 */
export function mergeLines(base: string, current: string, wanted: string, isUndo = false): LineMerge {
  if (current === base || current === wanted) return { text: wanted, isClean: true };
  const [lines, currentLines] = [linesOf(base), linesOf(current)];
  const theirs = hunksBetween(lines, linesOf(wanted));
  const ours = slideClear(lines, hunksBetween(lines, currentLines), theirs);
  const isOurs = new Set(ours);

  const clusters: (Hunk & { hunks: Hunk[] })[] = [];
  for (const hunk of [...ours, ...spareBlankLines(lines, slideClear(lines, theirs, ours), ours)].sort(
    (a, b) => a.from - b.from || a.to - b.to,
  )) {
    const last = clusters.at(-1);
    if (last && (overlap(last, hunk) || (isInsertion(last) && last.from === hunk.to))) {
      last.to = Math.max(last.to, hunk.to);
      last.hunks.push(hunk);
    } else clusters.push({ ...hunk, hunks: [hunk] });
  }

  let isClean = true;
  for (const cluster of clusters.filter(({ hunks }) => hunks.length > 1)) {
    const side = (own: boolean): string[] =>
      apply(
        lines,
        cluster.hunks.filter((hunk) => isOurs.has(hunk) === own),
        cluster,
      );
    const [kept, brought] = [side(true), side(false)];
    // But lines added at the top of the note stay at the top.
    const isOlder = isUndo && (cluster.from > 0 || lines.length === 0);
    cluster.lines = isInsertion(cluster) ? joinInsertions(kept, brought, isOlder) : brought;
    if (!isInsertion(cluster) && JSON.stringify(kept) !== JSON.stringify(brought)) isClean = false;
  }

  const merged = apply(lines, clusters, { from: 0, to: lines.length, lines: [] });
  const hasOwnEnding = currentLines.at(-1) !== lines.at(-1) || current.endsWith('\n') !== base.endsWith('\n');
  const ending = merged.length > 0 && (hasOwnEnding ? current : wanted).endsWith('\n') ? '\n' : '';
  return { text: keepLineEnds(current, merged.join('\n') + ending), isClean };
}
