import * as z from 'zod';
import { propertyType } from './properties';

const skippedFile = z.object({ path: z.string(), reason: z.string() });
export type SkippedFile = z.infer<typeof skippedFile>;

const notice = z.object({
  code: z.enum(['database_rebuilt', 'no_lasting_storage', 'mirror_failing', 'folder_unavailable']),
  message: z.string(),
  /** Set for a past event; absent for a problem that continues. */
  at: z.string().optional(),
});
export type Notice = z.infer<typeof notice>;

export const indexHealth = z.object({
  note_count: z.number(),
  indexing: z.boolean(),
  last_full_rebuild: z.string().nullable(),
  last_incremental_update: z.string().nullable(),
  /** What is in the folder but could not be indexed. */
  skipped: z.array(skippedFile),
  /** What the user should know of the vault's storage. Absent when all is well. */
  notices: z.array(notice).optional(),
});
export type IndexHealth = z.infer<typeof indexHealth>;

/** How many files were recorded as deleted: none if the folder was back. */
export const emptyingConfirmed = z.object({ deleted_count: z.number() });
export type EmptyingConfirmed = z.infer<typeof emptyingConfirmed>;

export const importReport = z.object({
  imported: z.number(),
  /** Files that wait for the owner's review. */
  pending: z.number().optional(),
  /** Files that the vault already held with the same bytes. */
  unchanged: z.number(),
  skipped: z.array(skippedFile),
  warnings: z.array(skippedFile),
});
export type ImportReport = z.infer<typeof importReport>;

export interface Progress {
  done: number;
  total: number;
}

const settingsWarning = z.object({ code: z.string(), path: z.string(), message: z.string() });
export type SettingsWarning = z.infer<typeof settingsWarning>;

/** What the vault's `.obsidian` folder says, with Obsidian's defaults filled in. */
export const vaultSettings = z.object({
  /** `''` is the root, `./` the note's own folder, and `./name` a folder below that. */
  attachment_folder: z.string(),
  /** `''` is the root, and `./` the open note's folder. */
  new_note_folder: z.string(),
  link_format: z.enum(['shortest', 'relative', 'absolute']),
  markdown_links: z.boolean(),
  strict_line_breaks: z.boolean(),
  editor: z.object({
    use_tabs: z.boolean(),
    tab_size: z.number(),
    pair_brackets: z.boolean(),
    pair_markdown: z.boolean(),
    convert_html: z.boolean(),
    /** How the top of a note shows its properties. */
    properties: z.enum(['visible', 'hidden', 'source']),
  }),
  daily_notes: z.object({ folder: z.string(), format: z.string(), template: z.string() }),
  templates: z.object({ folder: z.string(), date_format: z.string(), time_format: z.string() }),
  /** By the property's name, in which case is ignored. */
  property_types: z.record(z.string(), propertyType),
  /** Of the files and values that could not be read, and so count as defaults. */
  warnings: z.array(settingsWarning).optional(),
});
export type VaultSettings = z.infer<typeof vaultSettings>;

export type FileKind = 'note' | 'attachment' | 'folder';

export type VaultEvent =
  | {
      type: 'change';
      action: 'create' | 'update' | 'move' | 'delete';
      kind: FileKind;
      path: string;
      old_path?: string;
      version?: number;
      actor: string;
    }
  /** The inbox changed. Only the owner receives this. */
  | { type: 'review' }
  /** Too much changed to list, or the index started or finished: fetch again whatever is shown. */
  | {
      type: 'refresh';
      /**
       * The folders that changed, if known. Used to choose who receives the event, and removed before it is
       * sent.
       */
      within?: string[];
    };
