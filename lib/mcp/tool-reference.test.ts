import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { fileURLToPath } from 'node:url';
import type { FlatSchema } from './json-schema';
import { listingOf } from './tool-listing';
import { TOOLS } from './tools';

const PAGE = fileURLToPath(new URL('../../docs/tools.md', import.meta.url));

const INTRODUCTION = `# Tools

Look up an MCP tool's arguments and result. [MCP](mcp.md) explains connecting, errors and paging. \`?\` marks an optional field.

This page is generated from the tools' schemas: \`npx vitest run reference --update\` writes it.`;

const code = (value: unknown) => `\`${value}\``;
const prose = (text = '') => text.replace(/!?\[\[.*?\]\]|\[\w+:[^\]]*\]/g, code).replaceAll('|', '\\|');

function shapeOf({ type, items, properties, required }: FlatSchema): string {
  if (items) return `[${shapeOf(items)}]`;
  if (!properties) return type ?? '';
  const fields = Object.entries(properties).map(([name, field]) => {
    const label = required?.includes(name) ? name : `${name}?`;
    return field.items || field.properties ? `${label}: ${shapeOf(field)}` : label;
  });
  return `{${fields.join(', ')}}`;
}

function argumentTable({ properties = {}, required }: FlatSchema) {
  const rows = Object.entries(properties).map(([name, field]) => {
    const type =
      field.enum?.map(code).join(', ') ?? (field.items ? `list of ${shapeOf(field.items)}s` : field.type);
    const meaning = [
      prose(field.description),
      field.default !== undefined && `Default: ${code(field.default)}`,
    ];
    return `| ${code(required?.includes(name) ? name : `${name}?`)} | ${type} | ${meaning.filter(Boolean).join('. ')} |`;
  });
  return rows.length > 0 ? ['| Argument | Type | Meaning |', '|-|-|-|', ...rows].join('\n') : 'No arguments.';
}

it('is current', async () => {
  const listings = TOOLS.map(listingOf);
  const overview = listings.map(({ name, title, annotations }) => {
    const effect = annotations?.readOnlyHint
      ? 'Reads'
      : annotations?.destructiveHint
        ? 'May replace or remove'
        : 'Changes';
    return `| [${code(name)}](#${name}) | ${title} | ${effect} |`;
  });
  const sections = listings.flatMap(({ name, description, inputSchema, outputSchema }) => [
    `## ${name}`,
    prose(description),
    argumentTable(inputSchema as FlatSchema),
    outputSchema ? `Returns ${code(shapeOf(outputSchema as FlatSchema))}.` : 'Returns no structured content.',
  ]);
  const page = [
    INTRODUCTION,
    ['| Tool | Title | Effect |', '|-|-|-|', ...overview].join('\n'),
    ...sections,
  ].join('\n\n');
  await expect(await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(
    PAGE,
  );
});
