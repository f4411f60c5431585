import { joinPath } from '@/lib/markdown/paths';
import { noteQuery, settingsQuery } from '../api/queries';
import { vaultIndex } from '../api/vault-index';
import { holdKeys } from '../editor/held-keys';
import { createAndOpen, openToEdit } from '../files/create';
import { folderFromSetting } from '../files/names';
import { attempt, toast } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { openFile } from '../workspace/tabs';

/** Opens the note of a day (`YYYY-MM-DD`, or today), making it from the vault's template if it is missing. */
export function openDailyNote(day?: string): Promise<void> {
  if (!day) holdKeys();
  return attempt(async () => {
    // Bypass the cache, since changes under `.obsidian` send no event.
    const [{ daily_notes, templates }, { fillTemplate, formatMoment }] = await Promise.all([
      settingsQuery.queryFn(),
      import('./placeholders'),
    ]);
    const date = day ? new Date(`${day}T${formatMoment(new Date(), 'HH:mm:ss')}`) : new Date();
    if (Number.isNaN(date.getTime())) throw new Error(`${day} is not a date.`);
    const path = joinPath(
      folderFromSetting(daily_notes.folder),
      `${formatMoment(date, daily_notes.format)}.md`,
    );
    const existing = vaultIndex().find(path);
    if (existing) return day ? openFile(existing) : openToEdit(existing, { atEnd: true });

    const template = daily_notes.template && vaultIndex().resolve(daily_notes.template, '');
    if (daily_notes.template && !template)
      toast(`The template “${daily_notes.template}” is not in the vault.`);
    const text = template ? (await noteQuery(template).queryFn()).content : '';
    await createAndOpen(path, fillTemplate(text, displayName(path), date, templates));
  });
}
