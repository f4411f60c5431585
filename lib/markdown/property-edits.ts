/** Edits of one property that `setProperties` has no way to ask for. Each changes only that property's lines. */
import { TephraError } from '../errors';
import { splitFrontmatter } from './frontmatter';
import { readProperties, setProperties } from './properties';
import { abbreviate, applySplices, type Splice } from './text';
import { keyName, type MapNode, type Metadata } from './yaml/read-yaml';
import { flowYaml, inlineYaml, sameValue } from './yaml/write-yaml';

interface Found {
  entry: MapNode['items'][number];
  source: string;
  isFlow: boolean;
}

/** Applies a splice whose offsets count from the YAML's start, and checks that it gives the wanted properties. */
function spliceEntry(text: string, name: string, wanted: Metadata, plan: (found: Found) => Splice): string {
  const { yaml, tree } = readProperties(text);
  const source = yaml ? text.slice(yaml.from, yaml.to) : '';
  const map = tree?.();
  const entry = map?.items.find(({ key }) => keyName(key, source) === name);
  if (yaml && entry) {
    const insert = applySplices(source, [plan({ entry, source, isFlow: map?.flow === true })]);
    const result = applySplices(text, [{ ...yaml, insert }]);
    if (sameValue(readProperties(result).metadata, wanted)) return result;
  }
  throw new TephraError('invalid_input', `"${abbreviate(name)}" can only be changed in the note's source.`);
}

/** Adds a property with no value, or takes its value away: `name:`. */
export function blankProperty(text: string, name: string): string {
  if (Object.entries(readProperties(text).metadata).some(([key, value]) => key === name && value === null))
    return text;
  const emptied = setProperties(text, { [name]: '' });
  const wanted = { ...readProperties(emptied).metadata, [name]: null };
  return spliceEntry(emptied, name, wanted, ({ entry: { key, value }, source, isFlow }) => {
    const [from, to] = (value ?? key).range;
    return isFlow
      ? { from, to, insert: 'null' }
      : { from: source.indexOf(':', key.range[1]) + 1, to, insert: '' };
  });
}

export function renameProperty(text: string, name: string, newName: string): string {
  const { metadata } = readProperties(text);
  if (Object.hasOwn(metadata, newName))
    throw new TephraError('already_exists', `This note already has a property "${abbreviate(newName)}".`);
  const renamed = Object.entries(metadata).map(([key, value]) => [key === name ? newName : key, value]);
  return spliceEntry(text, name, Object.fromEntries(renamed) as Metadata, ({ entry, source, isFlow }) => {
    const [from, to] = entry.key.range;
    const write = isFlow ? flowYaml : inlineYaml;
    return { from, to, insert: source[from] === '"' ? JSON.stringify(newName) : write(newName) };
  });
}

/** The fences go with the last property, unless the body would then be read as frontmatter. */
export function removeProperties(text: string, names: readonly string[]): string {
  const result = setProperties(text, Object.fromEntries(names.map((name) => [name, null])));
  const { yaml, bodyOffset } = splitFrontmatter(result);
  const body = result.slice(bodyOffset);
  return yaml && yaml.from === yaml.to && !splitFrontmatter(body).yaml ? body : result;
}

/** The properties in the file's order, which an object does not keep for names such as `2024`. */
export function orderedProperties(text: string): [name: string, value: unknown][] {
  const { metadata, yaml, tree } = readProperties(text);
  const entries = Object.entries(metadata);
  if (!yaml || !entries.some(([name]) => /^\d+$/.test(name))) return entries;
  const names = (tree?.()?.items ?? []).map(({ key }) => keyName(key, text.slice(yaml.from, yaml.to)));
  return names.map((name) => [name, metadata[name]]);
}
