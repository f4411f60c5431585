import * as z from 'zod';
import { TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { findSection } from '../../markdown/sections';
import { type Note, note, type NoteWithContent } from '../../shapes/notes';
import type { NoteFacts } from '../../store/contract/vault-store';
import { readNoteBytes } from '../../store/vault/content';
import { isHeavyNote } from '../../workers/thresholds';
import { notePathFor } from '../core/check-paths';
import * as fields from '../core/fields';
import { requireNote } from '../core/not-found';
import { type Context, defineOperation, loggedAsRead } from '../core/operation';
import { fitText, jsonBytes } from '../core/paging';
import { requireRevision } from '../history/revisions';
import { promptWarnings } from '../prompts/catalog';

/** Room for `next_offset`, and for the lines that say how to read on. */
const PAGING_BYTES = 400;

const input = z.strictObject({
  path: fields.notePath,
  section: fields.section,
  offset: z.number().int().min(0).default(0).describe('The next_offset of the page before'),
  version: fields.version.optional().describe('An earlier version, from get_history'),
});

type Source = NoteFacts & Pick<Note, 'path' | 'version'> & { text: string; created: number; updated: number };

async function currentVersion(context: Context, path: string): Promise<Source> {
  const { file, bytes, ...facts } = await requireNote(context, path);
  const warnings = [...facts.warnings, ...(await promptWarnings(context, file))];
  return { ...file, ...facts, warnings, text: decodeNote(bytes).text };
}

async function earlierVersion(context: Context, given: string, version: number): Promise<Source> {
  const wanted = notePathFor(context, given);
  const file = await context.vault.find(wanted);
  // Later pages name their version. If that is still current, use the index and do not parse the note again.
  const current = file?.version === version ? await currentVersion(context, given) : undefined;
  if (current?.version === version) return current;
  const { revision, bytes } = await requireRevision(context, wanted, version);
  context.restartOnWorkerIf(isHeavyNote(bytes));
  const { text, parsed } = readNoteBytes(revision.path, bytes, context.limits);
  const [path, created] = [file?.path ?? wanted, file?.created ?? revision.at];
  return { ...parsed, path, version, text, created, updated: revision.at };
}

export async function readWithContent(
  context: Context,
  request: z.output<typeof input>,
): Promise<NoteWithContent> {
  const { path, title, metadata, tags, version, created, updated, warnings, text, bodyOffset } =
    request.version === undefined
      ? await currentVersion(context, request.path)
      : await earlierVersion(context, request.path, request.version);

  context.restartOnWorkerIf(request.section !== undefined && isHeavyNote(text));
  const { from, to } =
    request.section === undefined
      ? { from: bodyOffset, to: text.length }
      : findSection(text, request.section);
  if (from + request.offset > to) {
    throw new TephraError(
      'invalid_input',
      `The offset is past the end, at ${to - from}. Read again from offset 0.`,
    );
  }
  return {
    path,
    title,
    metadata,
    body: text.slice(from + request.offset, to),
    tags,
    version,
    created: new Date(created).toISOString(),
    updated: new Date(updated).toISOString(),
    warnings,
    content: text,
  };
}

/** Cuts a note to one page. Very long properties and tags are dropped to leave room for the text. */
export function pageOfNote(
  { content, ...whole }: NoteWithContent,
  offset: number,
  { maxBytes, pageBytes }: Pick<Context, 'maxBytes' | 'pageBytes'>,
): Note {
  if (maxBytes === Infinity) return whole;
  let head: Note = { ...whole, body: '' };
  if (jsonBytes(head) > maxBytes / 2) {
    const message =
      'The properties and tags are too long for one result and are left out. read_attachment gives the file.';
    const warnings = [...head.warnings, { code: 'metadata_left_out', message }];
    head = { ...head, title: head.title.slice(0, 200), metadata: {}, tags: [], warnings };
  }
  const body = fitText(whole.body, pageBytes - jsonBytes(head) - PAGING_BYTES);
  if (body.length === whole.body.length) return { ...head, body };
  if (body === '')
    throw new TephraError(
      'too_large',
      'The result limit is too small for any of this note. Raise TEPHRA_MAX_RESULT_BYTES.',
    );
  return { ...head, body, next_offset: offset + body.length };
}

/** Gives `content` too where the answer has no size limit. */
export const readNote = defineOperation({
  name: 'read_note',
  summary: 'Read a note',
  requires: 'read',
  route: { address: 'GET /api/notes/{path}', group: 'Notes', output: note.extend({ content: z.string() }) },
  takesOnlyNotes: true,
  aliases: ['fetch'],
  logged: loggedAsRead,
  input,
  output: note,
  async run(context, request): Promise<Note & { content?: string }> {
    const whole = await readWithContent(context, request);
    return context.maxBytes === Infinity ? whole : pageOfNote(whole, request.offset, context);
  },
});
