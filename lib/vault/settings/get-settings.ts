import * as z from 'zod';
import { type VaultSettings, vaultSettings } from '../../shapes/vault';
import { defineOperation } from '../core/operation';
import { readExclusion } from './excluded-files';
import { readPropertyTypes } from './property-types';
import { settingsFile } from './read-settings';

const MOST_WARNINGS = 20;

const folder = z
  .string()
  .transform((path) => (path.trim() === '.' ? './' : path.trim().replace(/^\/+|(?<!^\.)\/+$/g, '')));
const format = z.string().trim();

export const getSettings = defineOperation({
  name: 'get_settings',
  summary: "The vault's Obsidian settings",
  requires: 'read',
  route: { address: 'GET /api/vault/settings', group: 'Vault' },
  input: z.strictObject({}),
  output: vaultSettings,
  async run(context): Promise<VaultSettings> {
    const [app, daily, templates, types] = [
      settingsFile('app'),
      settingsFile('daily-notes'),
      settingsFile('templates'),
      settingsFile('types'),
    ];
    const files = [app, daily, templates, types];
    // The settings reveal the names of folders and properties, so a token limited to folders gets the defaults.
    if (context.caller.folders.length === 0) for (const file of files) await file.load(context);
    await readExclusion(context, app);

    const location = app.get('newFileLocation', z.enum(['root', 'current', 'folder']), 'root');
    const settings: VaultSettings = {
      attachment_folder: app.get('attachmentFolderPath', folder, ''),
      new_note_folder: { root: '', current: './', folder: app.get('newFileFolderPath', folder, '') }[
        location
      ],
      link_format: app.get('newLinkFormat', z.enum(['shortest', 'relative', 'absolute']), 'shortest'),
      markdown_links: app.get('useMarkdownLinks', z.boolean(), false),
      strict_line_breaks: app.get('strictLineBreaks', z.boolean(), false),
      editor: {
        use_tabs: app.get('useTab', z.boolean(), true),
        tab_size: app.get('tabSize', z.int().min(1).max(8), 4),
        pair_brackets: app.get('autoPairBrackets', z.boolean(), true),
        convert_html: app.get('autoConvertHtml', z.boolean(), true),
        pair_markdown: app.get('autoPairMarkdown', z.boolean(), true),
        properties: app.get('propertiesInDocument', z.enum(['visible', 'hidden', 'source']), 'visible'),
      },
      daily_notes: {
        folder: daily.get('folder', folder, ''),
        format: daily.get('format', format, '') || 'YYYY-MM-DD',
        template: daily.get('template', folder, ''),
      },
      templates: {
        folder: templates.get('folder', folder, ''),
        date_format: templates.get('dateFormat', format, '') || 'YYYY-MM-DD',
        time_format: templates.get('timeFormat', format, '') || 'HH:mm',
      },
      property_types: readPropertyTypes(types),
    };
    const warnings = files.flatMap((file) => file.warnings.slice(0, MOST_WARNINGS));
    return warnings.length > 0 ? { ...settings, warnings } : settings;
  },
});
