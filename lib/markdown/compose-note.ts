import { TephraError } from '../errors';
import { looksLikeProperties, splitFrontmatter, type FrontmatterLimits } from './frontmatter';
import { keepLineEnds, lineEndOf } from './line-ends';
import { parseNote } from './parse-note';
import { nameOf, withoutNoteExtension } from './paths';
import { readProperties, setProperties } from './properties';
import { isLineBreak } from './text';
import type { Metadata } from './yaml/read-yaml';
import { sameValue } from './yaml/write-yaml';

export interface NoteWrite {
  /** The text after the frontmatter. */
  body?: string;
  /** The whole file. */
  content?: string;
  title?: string;
  metadata?: Metadata;
}

/** The text of a note after a write. `current` is `undefined` for a new note. */
export function composeNote(
  path: string,
  current: string | undefined,
  write: NoteWrite,
  limits?: FrontmatterLimits,
): string {
  const before = current ?? '';
  let text = before;
  if (write.content !== undefined) text = replacement(before, write.content);
  else if (write.body !== undefined) text = withBody(before, write.body, limits);
  if (write.content !== undefined && write.body !== undefined && !write.content.endsWith(write.body)) {
    throw new TephraError('invalid_input', 'Send either body or content: these two disagree.');
  }
  if (write.metadata) text = setProperties(text, changedProperties(text, write.metadata, limits), limits);

  const title = write.title?.replace(/\s+/g, ' ').trim();
  if (!title) return text;
  const titleOf = (note: string): string => parseNote(path, note, limits).title;
  const resulting = titleOf(text);
  if (resulting === title || resulting === write.title) return text;
  // A caller may send back the title that it read. That must not override a new heading or `title` property.
  const isRetitled = resulting !== withoutNoteExtension(nameOf(path));
  if (isRetitled && current !== undefined && titleOf(current) === write.title) return text;
  return setProperties(text, { title }, limits);
}

function replacement(before: string, sent: string): string {
  // The byte-order mark belongs to the file's encoding, not to its text.
  const text = before.startsWith('\ufeff') ? sent : sent.replace(/^\ufeff/, '');
  return text === before ? before : keepLineEnds(before, text);
}

function withBody(before: string, sent: string, limits?: FrontmatterLimits): string {
  const { bodyOffset } = readProperties(before, limits);
  if (bodyOffset === 0) return replacement(before, sent);
  const [head, oldBody] = [before.slice(0, bodyOffset), before.slice(bodyOffset)];
  if (sent === oldBody) return before;
  // If the old body also began with a `---` block, one in the new body is body text too, and not frontmatter.
  const body = sent.replace(/^\ufeff/, '');
  if (hasOwnFrontmatter(body, limits) && splitFrontmatter(oldBody).bodyOffset === 0)
    return replacement(before, body);
  const gap = body === '' || isLineBreak(head.at(-1)) ? '' : lineEndOf(head);
  return head + gap + keepLineEnds(/[\r\n]/.test(oldBody) ? oldBody : head, body);
}

function hasOwnFrontmatter(text: string, limits?: FrontmatterLimits): boolean {
  const { yaml } = splitFrontmatter(text);
  if (!yaml) return false;
  return (
    yaml.from === yaml.to || looksLikeProperties(text) || readProperties(text, limits).tree?.() !== undefined
  );
}

/** A blank property is read as `null`, so sending that `null` back must not remove it. */
function changedProperties(text: string, metadata: Metadata, limits?: FrontmatterLimits): Metadata {
  const present = readProperties(text, limits).metadata;
  const isChanged = ([name, value]: [string, unknown]): boolean =>
    !Object.hasOwn(present, name) || !sameValue(present[name], value);
  return Object.fromEntries(Object.entries(metadata).filter(isChanged));
}
