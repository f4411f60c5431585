/** Turns changed values into the smallest splices of YAML source. The caller checks the result. */
import { isCollection, isMap, isScalar, isSeq, type ParsedNode, type YAMLSeq } from 'yaml';
import { lineEndAt, lineStartAt, nextLineStart, trimmedEnd, type Splice } from '../text';
import { keyName, type MapNode, type Metadata } from './read-yaml';
import { blockYaml, flowYaml, inlineYaml, isRecord, sameValue, takesLines } from './write-yaml';

export interface YamlSource {
  text: string;
  lineEnd: string;
}

type Entry = MapNode['items'][number];

export function spliceMap(
  source: YamlSource,
  map: MapNode | undefined,
  before: Metadata,
  after: Metadata,
): Splice[] {
  const { text, lineEnd } = source;
  const added = Object.entries(after).filter(([name]) => !Object.hasOwn(before, name));
  if (map?.flow) return spliceFlowMap(source, map, before, after, added);

  const splices = (map?.items ?? []).flatMap((entry): Splice[] => {
    const name = keyName(entry.key, text);
    if (Object.hasOwn(after, name)) return spliceValue(source, entry, before[name], after[name]);
    return [
      {
        from: lineStartAt(text, entry.key.range[0]),
        to: nextLineStart(text, endOf(text, entry)),
        insert: '',
      },
    ];
  });
  if (added.length === 0) return splices;
  const last = map?.items.at(-1);
  const at = last ? nextLineStart(text, endOf(text, last)) : text.length;
  const lines = blockYaml(new Map(added), last ? indentAt(text, last.key.range[0]) : '', lineEnd);
  return [...splices, { from: at, to: at, insert: lines + lineEnd }];
}

function spliceValue(source: YamlSource, entry: Entry, before: unknown, after: unknown): Splice[] {
  if (sameValue(before, after)) return [];
  const { text, lineEnd } = source;
  const { key, value: node } = entry;
  if (takesLines(after)) {
    if (isMap(node) && isRecord(before) && isRecord(after)) return spliceMap(source, node, before, after);
    if (isSeq(node) && !node.flow && Array.isArray(before) && Array.isArray(after)) {
      return spliceList(source, node, before, after);
    }
  }
  const afterColon = text.indexOf(':', key.range[1]) + 1;
  const end = endOf(text, entry);
  const keyLineEnd = lineEndAt(text, afterColon);
  if (takesLines(after) && !(isCollection(node) && node.flow)) {
    const lines = blockYaml(after, `${indentAt(text, key.range[0])}  `, lineEnd);
    const comment = end < keyLineEnd ? text.slice(end, keyLineEnd).trimEnd() : '';
    return [{ from: afterColon, to: Math.max(end, keyLineEnd), insert: comment + lineEnd + lines }];
  }
  const written = inlineYaml(after, isScalar(node) ? node.type : undefined);
  const onKeyLine = node && !node.tag && node.range[0] < Math.min(end, keyLineEnd);
  if (onKeyLine) return [{ from: node.range[0], to: end, insert: written }];
  const comment = end > keyLineEnd ? (/^[ \t]+#.*/.exec(text.slice(afterColon, keyLineEnd))?.[0] ?? '') : '';
  const to = end < keyLineEnd && text.slice(end, keyLineEnd).trim() === '' ? keyLineEnd : end;
  return [{ from: afterColon, to, insert: ` ${written}${comment}` }];
}

/** Items that stay keep their lines, and with them their quotes and comments. */
function spliceList(source: YamlSource, list: YAMLSeq.Parsed, before: unknown[], after: unknown[]): Splice[] {
  const { text, lineEnd } = source;
  const indent = indentAt(text, list.range[0]);
  const from = lineStartAt(text, list.range[0]);
  const spare = new Map<string, string[]>();
  let to = from;
  list.items.forEach((item, index) => {
    const end = nextLineStart(text, nodeEnd(text, item));
    const identity = JSON.stringify(before[index]);
    const copies = spare.get(identity) ?? [];
    copies.push(text.slice(to, end));
    spare.set(identity, copies);
    to = end;
  });
  const lines = after.map(
    (item) => spare.get(JSON.stringify(item))?.shift() ?? blockYaml([item], indent, lineEnd) + lineEnd,
  );
  return [{ from, to, insert: lines.join('') }];
}

/** JSON frontmatter stays JSON. */
function spliceFlowMap(
  { text, lineEnd }: YamlSource,
  map: MapNode,
  before: Metadata,
  after: Metadata,
  added: [string, unknown][],
): Splice[] {
  const [first] = map.items;
  const isJson = !first || text[first.key.range[0]] === '"';
  const write = (value: unknown): string => (isJson ? JSON.stringify(value) : flowYaml(value));
  const lastKept = map.items.findLastIndex(({ key }) => Object.hasOwn(after, keyName(key, text)));
  const splices = map.items.slice(0, lastKept + 1).flatMap((entry, index): Splice[] => {
    const { key, value } = entry;
    const name = keyName(key, text);
    const end = endOf(text, entry);
    if (!Object.hasOwn(after, name)) {
      return [{ from: key.range[0], to: map.items[index + 1]?.key.range[0] ?? end, insert: '' }];
    }
    if (sameValue(before[name], after[name])) return [];
    if (value && value.range[0] < end) return [{ from: value.range[0], to: end, insert: write(after[name]) }];
    return [{ from: key.range[1], to: end, insert: `: ${write(after[name])}` }];
  });

  const start = first?.key.range[0] ?? map.range[0] + 1;
  const ownLines = lineStartAt(text, start) > map.range[0];
  const separator = ownLines ? `,${lineEnd}${indentAt(text, start)}` : ', ';
  const entries = added.map(([name, value]) => `${write(name)}: ${write(value)}`);
  const [kept, last] = [map.items[lastKept], map.items.at(-1)];
  const tail = {
    from: kept ? endOf(text, kept) : start,
    to: last ? endOf(text, last) : start,
    insert: (kept ? ['', ...entries] : entries).join(separator),
  };
  return [...splices, tail];
}

function indentAt(text: string, position: number): string {
  return /^ */.exec(text.slice(lineStartAt(text, position), position))?.[0] ?? '';
}

function endOf(text: string, { key, value }: Entry): number {
  return value ? nodeEnd(text, value) : key.range[1];
}

/** Where a node's own text ends. A block collection's range can take in the comments after it. */
function nodeEnd(text: string, node: ParsedNode): number {
  if (isMap(node) && !node.flow) {
    const last = node.items.at(-1);
    if (last) return endOf(text, last);
  } else if (isSeq(node) && !node.flow) {
    const last = node.items.at(-1);
    if (last) return nodeEnd(text, last);
  }
  const keepsBlankLines = isScalar(node) && node.type?.startsWith('BLOCK') && node.source.endsWith('\n\n');
  if (keepsBlankLines) return node.range[1] - (text.endsWith('\r\n', node.range[1]) ? 2 : 1);
  return trimmedEnd(text, 0, node.range[1]);
}
