import { isAlias, isMap, isScalar, isSeq, parseDocument } from 'yaml';
import type { Document, ParsedNode, Scalar, YAMLMap } from 'yaml';
import { abbreviate } from '../text';

export type Metadata = Record<string, unknown>;
export type MapNode = YAMLMap.Parsed;

export interface ParsedYaml {
  values: Metadata;
  /** Missing when the source holds only comments and blank lines. */
  root?: MapNode;
}

export class YamlProblem extends Error {
  constructor(
    message: string,
    readonly offset: number,
    readonly overLimit = false,
  ) {
    super(message);
  }
}

const MAX_DEPTH = 64;

/** YAML reads a template's `{{date}}` as nested maps. Hiding the braces makes it plain text. */
const PLACEHOLDER = /(?<=:[ \t]|-[ \t])\{\{(?=[^{}\r\n]{1,100}\}\})/g;
const HIDDEN_BRACES = '\ufdd0\ufdd0';

/** Reads YAML 1.2 into JSON values. Throws a `YamlProblem`, and nothing else. */
export function readYaml(source: string, maxAliases: number): ParsedYaml {
  const document = parse(source.replace(PLACEHOLDER, HIDDEN_BRACES).replace(/\r(?!\n)/g, '\n'));
  const root = document.contents;
  if (root === null || (isScalar(root) && root.source === '' && root.value === null)) return { values: {} };
  if (!isMap(root)) throw new YamlProblem('It must be a list of "name: value" lines', root.range[0]);

  let aliases = 0;
  const valueOf = (node: ParsedNode | null, depth: number): unknown => {
    if (node === null) return null;
    const offset = node.range[0];
    if (depth > MAX_DEPTH) throw new YamlProblem(`It nests deeper than ${MAX_DEPTH} levels`, offset, true);
    if (isScalar(node)) return scalarValue(node);
    if (isAlias(node)) {
      if (++aliases > maxAliases)
        throw new YamlProblem(`It expands over ${maxAliases} YAML aliases`, offset, true);
      const anchored = node.resolve(document) as ParsedNode | undefined;
      if (!anchored) throw new YamlProblem('A value that starts with * needs quotes', offset);
      return valueOf(anchored, depth + 1);
    }
    if (isSeq(node)) return node.items.map((item) => valueOf(item, depth + 1));
    const entries = new Map<string, unknown>();
    for (const { key, value } of node.items) {
      const name = keyName(key, source);
      if (entries.has(name)) throw new YamlProblem(`"${abbreviate(name)}" appears twice`, key.range[0]);
      entries.set(name, valueOf(value, depth + 1));
    }
    // Unlike assignment, this makes `__proto__` an ordinary key.
    return Object.fromEntries(entries);
  };
  return { values: valueOf(root, 0) as Metadata, root };
}

export function keyName(key: ParsedNode, source: string): string {
  return isScalar(key) ? scalarText(key) : source.slice(key.range[0], key.range[1]);
}

/** A scalar as it was typed, without its quotes: `1.10` stays `1.10`. */
export function scalarText(node: Scalar.Parsed): string {
  return node.source.replaceAll(HIDDEN_BRACES, '{{');
}

function scalarValue(node: Scalar.Parsed): unknown {
  const { value, source } = node;
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value !== 'number') return scalarText(node);
  // A postcode or a long id would lose digits as a number, and JSON has no infinity.
  const losesDigits = /^[-+]?0\d/.test(source) || (/^-?\d{16,}$/.test(source) && String(value) !== source);
  return losesDigits || !Number.isFinite(value) ? source : value + 0;
}

function parse(source: string): Document.Parsed {
  let document: Document.Parsed;
  try {
    // The library's own check for repeated keys is quadratic.
    document = parseDocument(source, {
      schema: 'core',
      resolveKnownTags: false,
      uniqueKeys: false,
      prettyErrors: false,
    });
  } catch {
    throw new YamlProblem('It nests too deeply', 0, true);
  }
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw new YamlProblem('It nests too deeply', error.pos[0], true);
  if (error) throw new YamlProblem(abbreviate(error.message, 160), error.pos[0]);
  return document;
}
