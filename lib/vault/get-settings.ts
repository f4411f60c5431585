import * as z from 'zod';
import { decodeNote } from '../markdown/encoding';
import type { VaultSettings } from '../shapes/vault';
import type { VaultPath } from '../store/vault-path';
import { type Context, defineOperation } from './core/operation';

const MOST_BYTES = 1024 * 1024;

const folder = z
  .string()
  .transform((path) => (path.trim() === '.' ? './' : path.trim().replace(/^\/+|(?<!^\.)\/+$/g, '')))
  .catch('');
const format = (fallback: string): z.ZodType<string> => z.string().trim().min(1).catch(fallback);

const app = z.object({
  attachmentFolderPath: folder,
  newFileLocation: z.enum(['root', 'current', 'folder']).catch('root'),
  newFileFolderPath: folder,
  newLinkFormat: z.enum(['shortest', 'relative', 'absolute']).catch('shortest'),
  useMarkdownLinks: z.boolean().catch(false),
  strictLineBreaks: z.boolean().catch(false),
});
const dailyNotes = z.object({ folder, format: format('YYYY-MM-DD'), template: folder });
const templates = z.object({ folder, dateFormat: format('YYYY-MM-DD'), timeFormat: format('HH:mm') });

/** A missing or broken file means the defaults, as it does in Obsidian. They name folders, so a limited token gets those too. */
async function readSettings<T>({ vault, caller }: Context, name: string, schema: z.ZodType<T>): Promise<T> {
  const path = `.obsidian/${name}.json` as VaultPath;
  const bytes = caller.folders.length === 0 ? await vault.raw.read(path, MOST_BYTES) : undefined;
  try {
    return schema.parse(bytes ? JSON.parse(decodeNote(bytes).text) : {});
  } catch {
    return schema.parse({});
  }
}

export const getSettings = defineOperation({
  name: 'get_settings',
  requires: 'read',
  input: z.strictObject({}),
  async run(context): Promise<VaultSettings> {
    const files = await readSettings(context, 'app', app);
    const template = await readSettings(context, 'templates', templates);
    return {
      attachment_folder: files.attachmentFolderPath,
      new_note_folder: { root: '', current: './', folder: files.newFileFolderPath }[files.newFileLocation],
      link_format: files.newLinkFormat,
      markdown_links: files.useMarkdownLinks,
      strict_line_breaks: files.strictLineBreaks,
      daily_notes: await readSettings(context, 'daily-notes', dailyNotes),
      templates: {
        folder: template.folder,
        date_format: template.dateFormat,
        time_format: template.timeFormat,
      },
    };
  },
});
