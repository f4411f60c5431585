import * as z from 'zod';
import { TephraError } from '../errors';
import { decodeNote } from '../markdown/encoding';
import { nameOf, withoutNoteExtension } from '../markdown/paths';
import { abbreviate } from '../markdown/text';
import { notePathFor } from '../vault/core/check-paths';
import { requireNote } from '../vault/core/not-found';
import { type Context, defineOperation, loggedAsRead } from '../vault/core/operation';
import { fitText, jsonBytes } from '../vault/core/paging';
import { requireRevision } from '../vault/history/revisions';
import { readNote } from '../vault/notes/read-note';

/** Room for the path again in the result's URI, where percent-encoding can triple its size. */
const PATHS_A_PAGE = 4;

interface Head {
  path: string;
  title: string;
  version: number;
  updated: number;
}

export interface TextPage extends Head {
  text: string;
  next_offset?: number;
}

async function readBytes(
  context: Context,
  given: string,
  version?: number,
): Promise<Head & { bytes: Uint8Array }> {
  const wanted = notePathFor(context, given);
  const note = await (version === undefined ? requireNote(context, given) : context.vault.readNote(wanted));
  if (note && (version ?? note.file.version) === note.file.version) {
    const { path, version, updated } = note.file;
    return { path, title: note.title, version, updated, bytes: note.bytes };
  }
  const { path, revision, bytes } = await requireRevision(context, wanted, version ?? 0);
  const title = note?.title ?? withoutNoteExtension(nameOf(path));
  return { path, title, version: revision.version, updated: revision.at, bytes };
}

/**
 * A page of a note's whole text, frontmatter included. It has the name of `readNote`, so the same policy rules
 * apply. Workers look operations up by name, so this one must never run on a worker.
 */
export const readNoteText = defineOperation({
  name: readNote.name,
  summary: "A page of a note's whole text",
  requires: readNote.requires,
  policy: readNote.policy,
  takesOnlyNotes: true,
  logged: loggedAsRead,
  input: readNote.input.omit({ section: true }),
  output: z.custom<TextPage>(),
  async run(context, { path, version, offset }): Promise<TextPage> {
    const { bytes, ...whole } = await readBytes(context, path, version);
    const head = { ...whole, title: abbreviate(whole.title, 200) };
    const content = decodeNote(bytes).text;
    if (offset > content.length)
      throw new TephraError(
        'invalid_input',
        `The offset is past the end, at ${content.length}. Read from the start.`,
      );
    const text = fitText(
      content.slice(offset),
      context.pageBytes - jsonBytes(head) - PATHS_A_PAGE * jsonBytes(head.path),
    );
    const end = offset + text.length;
    if (end === content.length) return { ...head, text };
    if (text === '')
      throw new TephraError(
        'too_large',
        'The result limit is too small for any of this note. Raise TEPHRA_MAX_RESULT_BYTES.',
      );
    return { ...head, text, next_offset: end };
  },
});
