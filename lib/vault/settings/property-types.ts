import * as z from 'zod';
import { abbreviate } from '../../markdown/text';
import type { PropertyType } from '../../shapes/properties';
import type { SettingsFile } from './read-settings';

const MOST_TYPES = 5000;

const OBSIDIAN_TYPES = new Map<string, PropertyType>([
  ['text', 'text'],
  ['multitext', 'list'],
  ['aliases', 'list'],
  ['number', 'number'],
  ['checkbox', 'checkbox'],
  ['date', 'date'],
  ['datetime', 'datetime'],
  ['tags', 'tags'],
]);

/** The types in `types.json`. Plugins add types of their own, which are left out without a warning. */
export function readPropertyTypes(file: SettingsFile): Record<string, PropertyType> {
  const entries = Object.entries(file.get('types', z.record(z.string(), z.unknown()), {}));
  if (entries.length > MOST_TYPES) file.warn(`only the first ${MOST_TYPES} types are used.`);
  return Object.fromEntries(
    entries.slice(0, MOST_TYPES).flatMap(([name, written]) => {
      if (typeof written !== 'string')
        file.warn(`the type of "${abbreviate(name)}" is not a name, so its values decide.`);
      const type = typeof written === 'string' ? OBSIDIAN_TYPES.get(written) : undefined;
      return type ? [[name, type]] : [];
    }),
  );
}
