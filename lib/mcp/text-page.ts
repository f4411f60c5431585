import { TephraError } from '../errors';
import type { NoteWithContent } from '../shapes/notes';
import { fitText } from '../vault/core/paging';

/**
 * A page of a note's whole text, and the query that names the next. That holds the version, so the
 * pages join to one text even if the note changes meanwhile.
 */
export function pageOfText(
  { content, version }: NoteWithContent,
  writtenOffset: string | undefined,
  maxBytes: number,
): { text: string; nextQuery?: string } {
  const offset = Number(writtenOffset ?? 0);
  if (!Number.isInteger(offset) || offset < 0 || offset > content.length)
    throw new TephraError(
      'invalid_input',
      `The offset must be a number up to ${content.length}. Read from the start.`,
    );
  const text = fitText(content.slice(offset), maxBytes);
  const end = offset + text.length;
  if (end === content.length) return { text };
  if (text === '')
    throw new TephraError(
      'too_large',
      'Nothing of this note fits in a result. Raise TEPHRA_MAX_RESULT_BYTES.',
    );
  return { text, nextQuery: `?offset=${end}&version=${version}` };
}
