import { isTephraError } from '../errors';
import type { FrontmatterLimits } from './frontmatter';
import { keepLineEnds } from './line-ends';
import { type LineMerge, mergeLines } from './merge-lines';
import { readProperties, setProperties } from './properties';
import type { Metadata } from './yaml/read-yaml';
import { isRecord, sameValue } from './yaml/write-yaml';

/** The base, the current and the wanted side. */
type Sides<T> = [T, T, T];

const keyOf = (item: unknown): string => JSON.stringify(item);
const commentsOf = (head: string): string => keyOf(head.match(/(?<=^|\s)#.*/gm));

function without(items: unknown[], others: unknown[]): unknown[] {
  const keys = new Set(others.map(keyOf));
  return items.filter((item) => !keys.has(keyOf(item)));
}

/** Where both sides changed a value, it is the wanted one, and `onClash` is called. */
function mergeValue([base, current, wanted]: Sides<unknown>, onClash: () => void): unknown {
  if (sameValue(base, wanted) || sameValue(current, wanted)) return current;
  if (sameValue(base, current)) return wanted;
  const [was, goal] = [base ?? [], wanted ?? []];
  if (Array.isArray(was) && Array.isArray(current) && Array.isArray(goal)) {
    const [removed, added] = [without(was, goal), without(without(goal, was), current)];
    const bothReplacedOne =
      without(removed, current).length > 0 && added.length > 0 && without(current, was).length > 0;
    if (!bothReplacedOne) return [...without(current, removed), ...added];
  } else if (isRecord(base) && isRecord(current) && isRecord(wanted)) {
    const entries = Object.keys({ ...current, ...wanted }).map((key) => [
      key,
      mergeValue([base[key], current[key], wanted[key]], onClash),
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
  onClash();
  return wanted;
}

/**
 * For comparing lists regardless of order. The line merge puts a restored item back in its place, which is
 * preferable.
 */
function withListsSorted(metadata: Metadata): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.map(keyOf).sort() : value,
    ]),
  );
}

/** Merges by line, then checks the values: lines that merge cleanly can still mean something else as YAML. */
function mergeFrontmatter(heads: Sides<string>, limits: FrontmatterLimits): LineMerge {
  const [base, current, wanted] = heads;
  if (base === wanted) return { text: current, isClean: true };
  const sides = heads.map((head) => readProperties(head, limits).metadata) as Sides<Metadata>;
  let isClean = true;
  const values = mergeValue(sides, () => (isClean = false)) as Metadata;
  const holdsValues = (text: string): boolean => {
    const { metadata, bodyOffset } = readProperties(text, limits);
    return bodyOffset === text.length && sameValue(withListsSorted(metadata), withListsSorted(values));
  };

  const byLines = mergeLines(base, current, wanted);
  if (byLines.isClean && holdsValues(byLines.text)) return { text: byLines.text, isClean };
  const changes = Object.keys({ ...sides[1], ...values })
    .filter((key) => !sameValue(sides[1][key], values[key]))
    .map((key) => [key, values[key] ?? null]);
  try {
    const text = setProperties(current, Object.fromEntries(changes), limits);
    // Setting values does not copy comments, so the merge is clean only if the wanted side changed none.
    if (holdsValues(text)) return { text, isClean: isClean && commentsOf(base) === commentsOf(wanted) };
  } catch (error) {
    if (!isTephraError(error)) throw error;
  }
  return { text: wanted, isClean: false };
}

/** Carries the change from `base` to `wanted` over to `current`: properties by name, and the body by line. */
export function mergeNote(notes: Sides<string>, limits: FrontmatterLimits, isUndo = false): LineMerge {
  const [, current, wanted] = notes;
  const read = notes.map((note) => readProperties(note, limits));
  const isReadable = read.map(({ warnings }) => warnings.length === 0);
  if (isReadable.includes(false)) {
    const { text, isClean } = mergeLines(...notes, isUndo);
    const isSpoilt = isReadable[1] && isReadable[2] && readProperties(text, limits).warnings.length > 0;
    return isSpoilt ? { text: wanted, isClean: false } : { text, isClean };
  }

  const heads = notes.map((note, side) => note.slice(0, read[side]?.bodyOffset)) as Sides<string>;
  const bodies = notes.map((note, side) => note.slice(read[side]?.bodyOffset)) as Sides<string>;
  const [head, body] = [mergeFrontmatter(heads, limits), mergeLines(...bodies, isUndo)];
  const joint = body.text !== '' && /[^\r\n]$/.test(head.text) ? '\n' : '';
  return {
    text: keepLineEnds(current, head.text + joint + body.text),
    isClean: head.isClean && body.isClean,
  };
}
