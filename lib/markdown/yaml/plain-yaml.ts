import type { Metadata } from './read-yaml';

const ENTRY = /^([A-Za-z][\w-]{0,100}):(?: (.*))?$/;
const ITEM = /^( *)-(?: (.*))?$/;
const WORDS = /^\p{L}[^:#]*$/u;
const QUOTED = /^"([^"\\]*)"$/;
/** Tabs, unusual spaces and control characters have rules of their own. */
const UNUSUAL = /[^\S \n]|[^\P{Cc}\n]/u;

/**
 * Reads the commonest frontmatter, words and lists of words, many times faster than a full parser.
 * Gives `undefined` for anything else, valid or not.
 */
export function readPlainYaml(source: string): Metadata | undefined {
  const text = source.replaceAll('\r\n', '\n');
  if (UNUSUAL.test(text)) return undefined;
  const values = new Map<string, unknown>();
  let list: { name: string; items: unknown[]; indent?: string } | undefined;
  for (const line of text.split('\n')) {
    if (line.trim() === '') continue;
    const entry = ENTRY.exec(line);
    const [, start, written = ''] = entry ?? ITEM.exec(line) ?? [];
    const value = scalarOf(written.trim());
    if (start === undefined || value === undefined) return undefined;
    if (entry) {
      if (values.has(start)) return undefined;
      values.set(start, value);
      list = written.trim() === '' ? { name: start, items: [] } : undefined;
    } else {
      if (!list || (list.indent ??= start) !== start) return undefined;
      list.items.push(value);
      values.set(list.name, list.items);
    }
  }
  return Object.fromEntries(values);
}

function scalarOf(written: string): string | boolean | null | undefined {
  if (/^(?:null|Null|NULL|)$/.test(written)) return null;
  if (/^(?:true|True|TRUE)$/.test(written)) return true;
  if (/^(?:false|False|FALSE)$/.test(written)) return false;
  return WORDS.test(written) ? written : QUOTED.exec(written)?.[1];
}
