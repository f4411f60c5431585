import { readProperties, setProperties } from '@/lib/markdown/properties';
import { applySplices } from '@/lib/markdown/text';
import { keyName } from '@/lib/markdown/yaml/read-yaml';

export interface Insertion {
  text: string;
  cursor: number;
}

/** Lists are joined, and the note's other values win over the template's. */
function mergedValue(own: unknown, added: unknown): unknown {
  if (Array.isArray(own) || (Array.isArray(added) && own != null)) {
    return [...new Set([own, added].flat())].filter((item) => item !== null);
  }
  return own ?? added ?? '';
}

/** `setProperties` treats null as a removal, so blank properties are set to `""` and then emptied here. */
function withBlanks(text: string, names: string[]): string {
  const { yaml, tree } = readProperties(text);
  const map = tree?.();
  if (!yaml || !map) return text;
  const splices = map.items.flatMap(({ key, value }) => {
    if (!value || !names.includes(keyName(key, text.slice(yaml.from, yaml.to)))) return [];
    const insert = map.flow ? ': null' : ':';
    return [{ from: yaml.from + key.range[1], to: yaml.from + value.range[1], insert }];
  });
  return applySplices(text, splices);
}

/** Inserts a filled-in template's body over a selection, and merges its properties with the note's. */
export function applyTemplate(
  note: string,
  selection: { from: number; to: number },
  template: string,
): Insertion {
  const added = readProperties(template);
  const own = readProperties(note);
  const body = template.slice(added.bodyOffset);
  const rest = note.slice(Math.max(selection.to, own.bodyOffset));
  const inserted = note.slice(0, Math.max(selection.from, own.bodyOffset)) + body + rest;

  const changes = Object.entries(added.metadata)
    .filter(([name, value]) => value !== null || !(name in own.metadata))
    .map(([name, value]) => [name, mergedValue(own.metadata[name], value)] as const);
  const blanks = changes.map(([name]) => name).filter((name) => added.metadata[name] === null);
  const hasFrontmatter = own.bodyOffset > 0 || own.warnings.length > 0;
  const text = hasFrontmatter
    ? withBlanks(setProperties(inserted, Object.fromEntries(changes)), blanks)
    : template.slice(0, added.bodyOffset) + inserted;
  return { text, cursor: text.length - rest.length };
}
