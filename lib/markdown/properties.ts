import { TephraError } from '../errors';
import type { Warning } from '../shapes/notes';
import { DEFAULT_FRONTMATTER_LIMITS, splitFrontmatter, type FrontmatterLimits } from './frontmatter';
import { lineEndOf } from './line-ends';
import { abbreviate, applySplices, lineNumberAt, trimmedEnd, type Range } from './text';
import { readPlainYaml } from './yaml/plain-yaml';
import { readYaml, YamlProblem, type MapNode, type Metadata, type ParsedYaml } from './yaml/read-yaml';
import { spliceMap } from './yaml/splice-yaml';
import { sameValue } from './yaml/write-yaml';

export interface Properties {
  metadata: Metadata;
  /** 0 when the frontmatter is missing or unreadable: the whole text is then the body. */
  bodyOffset: number;
  /** Holds one warning when the frontmatter is unreadable. */
  warnings: Warning[];
  /** Where readable YAML lies. */
  yaml?: Range;
  /** Its syntax tree, made on demand. The ranges count from the start of `yaml`. */
  tree?: () => MapNode | undefined;
}

export function readProperties(
  text: string,
  limits: FrontmatterLimits = DEFAULT_FRONTMATTER_LIMITS,
): Properties {
  const { bodyOffset, yaml } = splitFrontmatter(text);
  if (!yaml) return { metadata: {}, bodyOffset, warnings: [] };
  const source = text.slice(yaml.from, yaml.to);
  try {
    if (isLongerThan(source, limits.frontmatterBytes)) {
      throw new YamlProblem(`It is larger than ${limits.frontmatterBytes} bytes`, 0, true);
    }
    let parsed: ParsedYaml | undefined;
    const parse = (): ParsedYaml => (parsed ??= readYaml(source, limits.yamlAliases));
    const metadata = readPlainYaml(source) ?? parse().values;
    return { metadata, bodyOffset, warnings: [], yaml, tree: () => parse().root };
  } catch (error) {
    if (!(error instanceof YamlProblem)) throw error;
    // An unclosed bracket is noticed at the closing fence, but the mistake lies above it.
    const line = lineNumberAt(text, Math.min(yaml.from + error.offset, trimmedEnd(text, yaml.from, yaml.to)));
    const warning = error.overLimit
      ? { code: 'frontmatter_too_large', message: `The frontmatter is over a limit. ${error.message}.` }
      : {
          code: 'malformed_frontmatter',
          message: `The frontmatter is not valid at line ${line}. ${error.message}.`,
        };
    return { metadata: {}, bodyOffset: 0, warnings: [{ ...warning, line }] };
  }
}

/** Sets the named properties, and removes those given as `null`. Every other byte stays. */
export function setProperties(text: string, properties: Metadata, limits?: FrontmatterLimits): string {
  const changes = Object.entries(asJson(properties));
  if (changes.length === 0) return text;
  const current = readProperties(text, limits);
  const [problem] = current.warnings;
  if (problem) throw refusal(problem, 'Correct it in the text of the note, then set the property again.');

  const entries = new Map(Object.entries(current.metadata));
  for (const [name, value] of changes) {
    if (value === null) entries.delete(name);
    else entries.set(name, value);
  }
  const wanted = Object.fromEntries(entries);
  if (sameValue(wanted, current.metadata)) return text;

  const lineEnd = lineEndOf(current.yaml ? text.slice(0, current.bodyOffset) : text);
  const source = current.yaml ? text.slice(current.yaml.from, current.yaml.to) : '';
  const spliced = applySplices(
    source,
    spliceMap({ text: source, lineEnd }, current.tree?.(), current.metadata, wanted),
  );
  const result = current.yaml
    ? applySplices(text, [{ ...current.yaml, insert: spliced }])
    : `---${lineEnd}${spliced}---${lineEnd}${text}`;

  const check = readProperties(result, limits);
  if (check.warnings[0]?.code === 'frontmatter_too_large') {
    throw refusal(check.warnings[0], 'Put long values in the body of the note.');
  }
  const bodyIsIntact = result.length - check.bodyOffset === text.length - current.bodyOffset;
  if (bodyIsIntact && sameValue(check.metadata, wanted)) return result;
  const names = abbreviate(changes.map(([name]) => name).join(', '));
  throw new TephraError(
    'invalid_input',
    `Changing ${names} would alter other properties, as when they share a YAML anchor. Edit the frontmatter as text.`,
  );
}

function refusal({ code, message, line }: Warning, advice: string): TephraError {
  return new TephraError(
    code === 'frontmatter_too_large' ? 'too_large' : 'invalid_input',
    `${message} ${advice}`,
    { line },
  );
}

/** Drops `undefined`, and refuses what is too deep to be walked safely. */
function asJson(properties: Metadata): Metadata {
  const depthOf = (value: unknown, depth: number): void => {
    if (depth > 32) throw new TephraError('too_large', 'A property nests deeper than 32 levels. Flatten it.');
    if (typeof value === 'object' && value !== null)
      for (const item of Object.values(value)) depthOf(item, depth + 1);
  };
  depthOf(properties, 0);
  return JSON.parse(JSON.stringify(properties)) as Metadata;
}

function isLongerThan(text: string, bytes: number): boolean {
  if (text.length * 3 <= bytes) return false;
  return text.length > bytes || new TextEncoder().encode(text).length > bytes;
}
