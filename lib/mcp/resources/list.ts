import type { ListResourcesResult, Resource, ResourceTemplateType } from '@modelcontextprotocol/server';
import * as z from 'zod';
import { mediaTypeOf } from '../../http/serve-file';
import { abbreviate } from '../../markdown/text';
import type { Keyed, Slice } from '../../store/contract/common-types';
import type { VaultIndex } from '../../store/contract/index-types';
import { paging } from '../../vault/core/fields';
import { defineOperation } from '../../vault/core/operation';
import { mapRows, readIndexPage } from '../../vault/core/paging';
import { type Peer, performFor } from '../peer';
import { pageSize } from '../size';
import { FILES, NOTES, TAGS, uriOf } from './uri';

export const MARKDOWN = 'text/markdown';
const PAGE_SIZE = 1000;

export const TEMPLATES: ResourceTemplateType[] = [
  {
    uriTemplate: `${NOTES}{+path}`,
    name: 'note',
    title: 'Note',
    description: "A note's whole text, frontmatter included, by its path in the vault",
    mimeType: MARKDOWN,
  },
  {
    uriTemplate: `${FILES}{+path}`,
    name: 'attachment',
    title: 'Attachment',
    description: 'An image, a PDF or any other file, by its path in the vault',
  },
  {
    uriTemplate: `${TAGS}/{+tag}`,
    name: 'tag',
    title: 'Notes with a tag',
    description: 'The notes that carry a tag, or one nested in it',
    mimeType: 'application/json',
  },
];

const TAG_LIST: Resource = {
  uri: TAGS,
  name: 'tags',
  title: 'Tags',
  description: 'Every tag, with how many notes carry it',
  mimeType: 'application/json',
};

/** The parts of the list, in order. A cursor holds the index of its part, then its position in that part. */
const PARTS: ((index: VaultIndex, slice: Slice) => Promise<Keyed<Resource>[]>)[] = [
  async (_, { after }) => (after ? [] : [{ row: TAG_LIST, key: [] }]),
  async (index, slice) =>
    mapRows(await index.notes({ order: 'path' }, slice), ({ path, title }) => ({
      uri: uriOf(path),
      name: path,
      title: abbreviate(title, 200),
      mimeType: MARKDOWN,
    })),
  async (index, slice) =>
    mapRows(await index.attachments(undefined, slice), ({ path, size }) => ({
      uri: uriOf(path),
      name: path,
      mimeType: mediaTypeOf(path),
      size,
    })),
];

async function sliceResources(index: VaultIndex, { scope, after, limit }: Slice): Promise<Keyed<Resource>[]> {
  const [lastPart = -1, ...place] = after ?? [];
  const found: Keyed<Resource>[] = [];
  for (const [part, fetch] of PARTS.entries()) {
    if (part < Number(lastPart) || found.length >= limit) continue;
    const rows = await fetch(index, {
      scope,
      after: part === lastPart ? place : undefined,
      limit: limit - found.length,
    });
    found.push(...rows.map(({ row, key }) => ({ row, key: [part, ...key] })));
  }
  return found;
}

const listEverything = defineOperation({
  name: 'list_resources',
  summary: 'List MCP resources',
  requires: 'read',
  isRoutine: true,
  input: z.strictObject({ cursor: paging.cursor }),
  output: z.custom<ListResourcesResult>(),
  async run(context, { cursor }): Promise<ListResourcesResult> {
    const { rows, next_cursor } = await readIndexPage(
      context,
      { list: 'resources', limit: PAGE_SIZE, cursor },
      (slice) => sliceResources(context.vault.index, slice),
    );
    return { resources: rows, ...(next_cursor && { nextCursor: next_cursor }) };
  },
});

export function listResources(peer: Peer, cursor: string | undefined): Promise<ListResourcesResult> {
  return performFor(peer, listEverything, { cursor }, pageSize(peer.services.config, 'resources'));
}
