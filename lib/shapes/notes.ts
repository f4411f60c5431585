import * as z from 'zod';

/** The members of every answer that lists from the index. */
export const page = {
  next_cursor: z.string().optional(),
  /** Set while the first index is still running, so the list may be incomplete. */
  indexing: z.boolean().optional(),
};

export const warning = z.object({ code: z.string(), message: z.string(), line: z.number().optional() });
export type Warning = z.infer<typeof warning>;

export const note = z.object({
  path: z.string(),
  title: z.string(),
  metadata: z.record(z.string(), z.unknown()),
  body: z.string(),
  tags: z.array(z.string()),
  version: z.number(),
  created: z.string(),
  updated: z.string(),
  warnings: z.array(warning),
  next_offset: z.number().optional(),
});
export type Note = z.infer<typeof note>;

/** What the read route gives: the note, and the whole file's text without its byte-order mark. */
export type NoteWithContent = Note & { content: string };

export const change = z.object({
  status: z.enum(['ok', 'pending']),
  path: z.string(),
  version: z.number().optional(),
  proposal_id: z.string().optional(),
});
export type Change = z.infer<typeof change>;

export const written = change.extend({ warnings: z.array(warning).optional() });
export type Written = z.infer<typeof written>;

export const editResult = written.extend({ diff: z.string() });
export type EditResult = z.infer<typeof editResult>;

/** `updated_count` is larger than the list only where a size limit cut it. */
export const moveResult = written.extend({ updated_notes: z.array(z.string()), updated_count: z.number() });
export type MoveResult = z.infer<typeof moveResult>;

/** `deleted` holds each file's last version with content, which is the one to restore. */
export const folderDeletion = change.extend({
  deleted: z.array(z.object({ path: z.string(), version: z.number() })),
  folders: z.array(z.string()),
});
export type FolderDeletion = z.infer<typeof folderDeletion>;

export const noteList = z.object({
  notes: z.array(
    z.object({ path: z.string(), title: z.string(), version: z.number(), last_modified: z.string() }),
  ),
  ...page,
});
export type NoteList = z.infer<typeof noteList>;

export const noteBatch = z.object({
  notes: z.array(note),
  errors: z.array(z.object({ path: z.string(), error: z.string(), message: z.string() })),
});
export type NoteBatch = z.infer<typeof noteBatch>;

export const attachmentList = z.object({
  attachments: z.array(
    z.object({ path: z.string(), size: z.number(), version: z.number(), last_modified: z.string() }),
  ),
  ...page,
});
export type AttachmentList = z.infer<typeof attachmentList>;

export const outline = z.object({
  headings: z.array(z.object({ level: z.number(), text: z.string(), section: z.string() })),
  ...page,
});
export type Outline = z.infer<typeof outline>;

export const revisionAction = z.enum(['create', 'update', 'move', 'delete', 'restore']);
export type RevisionAction = z.infer<typeof revisionAction>;

export const history = z.object({
  revisions: z.array(
    z.object({
      version: z.number(),
      at: z.string(),
      /** A person's user id, a token's name, `disk` or `tephra`. */
      actor: z.string(),
      actor_kind: z.enum(['person', 'token', 'disk', 'system']),
      action: revisionAction,
      path: z.string(),
      reason: z.string().optional(),
    }),
  ),
  ...page,
});
export type History = z.infer<typeof history>;

export const revisionDiff = z.object({ diff: z.string(), change_id: z.number(), undone: z.boolean() });
export type RevisionDiff = z.infer<typeof revisionDiff>;

export const trashList = z.object({
  trash: z.array(
    z.object({
      id: z.number(),
      path: z.string(),
      kind: z.enum(['note', 'attachment']),
      deleted: z.string(),
      actor: z.string(),
      reason: z.string().optional(),
    }),
  ),
  next_cursor: page.next_cursor,
});
export type TrashList = z.infer<typeof trashList>;
