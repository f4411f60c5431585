/** Keeps footnotes, link definitions and plugins' data through the edit of a section that holds them. */
import { withLineEnds } from '../line-ends';
import { citedIn, findSharedParts, type SharedPart } from '../shared-parts';
import { abbreviate, applySplices, trimmedEnd, type Range } from '../text';
import { findTrailers, type Trailer } from '../trailers';
import { refusal } from './check-edit';
import { Draft } from './draft';

function written({ text }: Draft, { from, to }: Range): string {
  return withLineEnds(text.slice(from, to), '\n').trim();
}

function partsOf({ text, body }: Draft): SharedPart[] {
  return findSharedParts(text, body);
}

/** Refuses a second definition of a label. Only the first counts, so one of the two would be lost. */
export function assertNoRedefinition(note: Draft, added: Draft, replaced: readonly Trailer[] = []): void {
  const fresh = partsOf(added).filter(({ kind }) => kind === 'definition');
  if (fresh.length === 0) return;
  const texts = new Map(fresh.map((part) => [part.key, written(added, part)]));
  for (const { key = '' } of replaced) texts.delete(key);
  const clash = partsOf(note).find(
    (part) => (texts.get(part.key) ?? written(note, part)) !== written(note, part),
  );
  if (!clash) return;
  const line = note.lines.at(clash.from) + 1;
  throw refusal(
    `The note already defines ${abbreviate(clash.key)} at line ${line}. Give the new one another name.`,
  );
}

/** A text that was copied from the whole note may end with the section's trailers. They must not be doubled. */
function withoutRepeats(note: Draft, trailers: readonly Trailer[], typed: string): string {
  if (trailers.length === 0) return typed;
  const draft = new Draft(typed, 0);
  const identity = (source: Draft, part: Trailer): string =>
    part.kind === 'rule' ? '---' : written(source, part);
  const present = new Map<string, number>();
  for (const key of trailers.map((trailer) => identity(note, trailer)))
    present.set(key, (present.get(key) ?? 0) + 1);
  const isRepeat = (trailer: Trailer): boolean => {
    const key = identity(draft, trailer);
    const left = present.get(key) ?? 0;
    present.set(key, left - 1);
    return left > 0;
  };
  const repeats = findTrailers(typed, draft.body, { from: 0, to: typed.length })
    .reverse()
    .filter(isRepeat)
    .map(({ from, to }) => ({ from: trimmedEnd(typed, 0, from), to, insert: '' }));
  return applySplices(typed, repeats).replace(/^\n+/, '');
}

/**
 * Returns the text to put in place of a section's, and where the replaced range ends. Definitions and plugin
 * data in the old text that are still needed move to the end of the new. A trailer that the new text redefines
 * is replaced.
 */
export function withSharedParts(
  note: Draft,
  old: Range,
  trailers: readonly Trailer[],
  sent: string,
): { typed: string; to: number } {
  const typed = withoutRepeats(note, trailers, sent);
  const parts = partsOf(note);
  if (parts.length === 0) return { typed, to: old.to };

  const draft = new Draft(typed, 0);
  const given = new Set(partsOf(draft).map(({ key }) => key));
  const citedOutside = citedIn(`${note.text.slice(0, old.from)}\n${note.text.slice(old.to)}`);
  const isSuperseded = ({ key }: Trailer): boolean =>
    key !== undefined && given.has(key) && !citedOutside.has(key);
  const covered = trailers.slice(0, trailers.findLastIndex(isSuperseded) + 1);
  const to = covered.at(-1)?.to ?? old.to;
  const replaced = parts.filter(({ from }) => from >= old.from && from < old.to);
  assertNoRedefinition(note, draft, [...replaced, ...covered.filter(isSuperseded)]);

  const citedInside = citedIn(typed);
  const isNeeded = ({ kind, key }: SharedPart): boolean =>
    !given.has(key) && (kind === 'data' || citedOutside.has(key) || citedInside.has(key));
  const kept = [...replaced.filter(isNeeded), ...covered.filter((trailer) => !isSuperseded(trailer))];
  if (kept.length === 0) return { typed, to };

  const whole = [typed, ...kept.map((part) => written(note, part))].filter(Boolean).join('\n\n');
  const surviving = new Set(partsOf(new Draft(whole, 0)).map(({ key }) => key));
  const lost = kept.find(({ key }) => key !== undefined && !surviving.has(key));
  if (lost)
    throw refusal(`The text leaves code or a comment open, which would hide ${abbreviate(lost.key ?? '')}.`);
  return { typed: whole, to };
}
