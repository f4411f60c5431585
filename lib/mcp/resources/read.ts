import { isUtf8 } from 'node:buffer';
import { buffer } from 'node:stream/consumers';
import type { ReadResourceResult } from '@modelcontextprotocol/server';
import { TephraError } from '../../errors';
import { mediaTypeOf } from '../../http/serve-file';
import { jsonBytes } from '../../vault/core/paging';
import { readAttachment } from '../../vault/files/attachments';
import { getTags } from '../../vault/find/get-tags';
import { listNotes } from '../../vault/notes/list-notes';
import { type Peer, performFor } from '../peer';
import { readNoteText } from '../read-text';
import { pageSize, resultLimit, resultTooLarge } from '../size';
import { MARKDOWN } from './list';
import { type Address, FILES, nextPageQuery, NOTES, parseUri, TAGS } from './uri';

/** Room for the members around a page, besides its URIs. */
const FRAME_BYTES = 400;
/** A page names its own URI twice and the next one twice. */
const URIS_A_PAGE = 4;
const TEXTUAL = /^text\/|[/+](json|xml|yaml)$/;

interface Page {
  content: { mimeType: string } & ({ text: string } | { blob: string });
  version?: number;
  nextQuery?: string;
}

async function notePage(
  peer: Peer,
  path: string,
  { offset, version }: Address['page'],
  room: number,
): Promise<Page> {
  const page = await performFor(peer, readNoteText, { path, version, offset }, room);
  return {
    content: { mimeType: MARKDOWN, text: page.text },
    version: page.version,
    nextQuery: nextPageQuery(page),
  };
}

async function filePage(peer: Peer, path: string, room: number): Promise<Page> {
  const { file, stream } = await performFor(peer, readAttachment, { path });
  const tooLarge = (): TephraError =>
    resultTooLarge(
      peer.services.config,
      'resources',
      `This file has ${file.size} bytes. Read it in pages with the read_attachment tool, or whole from /api/files.`,
    );
  if (file.size > room) throw tooLarge();
  const [bytes, mimeType] = [await buffer(await stream()), mediaTypeOf(file.path)];
  const body =
    TEXTUAL.test(mimeType) && isUtf8(bytes) ? { text: bytes.toString() } : { blob: bytes.toString('base64') };
  if (jsonBytes(body) > room) throw tooLarge();
  return { content: { mimeType, ...body }, version: file.version };
}

async function tagsPage(
  peer: Peer,
  tag: string | undefined,
  { cursor }: Address['page'],
  room: number,
): Promise<Page> {
  // Ask for half the limit: the JSON is escaped again inside the result, and the next page's URI repeats the
  // cursor.
  const list =
    tag === undefined
      ? await performFor(peer, getTags, { cursor }, room / 2)
      : await performFor(peer, listNotes, { tag, cursor, limit: 1000 }, room / 2);
  const content = { mimeType: 'application/json', text: JSON.stringify(list) };
  return { content, nextQuery: list.next_cursor && `?cursor=${list.next_cursor}` };
}

export async function readResource(peer: Peer, uri: string): Promise<ReadResourceResult> {
  const address = parseUri(uri);
  if (!address)
    throw new TephraError(
      'not_found',
      `There is no such resource. URIs start with ${NOTES}, ${FILES} or ${TAGS}.`,
    );
  // A file cannot be split into pages here, so it gets the whole limit.
  const size = address.kind === 'file' ? resultLimit : pageSize;
  const room = size(peer.services.config, 'resources') - FRAME_BYTES - URIS_A_PAGE * jsonBytes(uri);
  const { content, version, nextQuery } = await (address.kind === 'tags'
    ? tagsPage(peer, address.tag, address.page, room)
    : address.kind === 'note'
      ? notePage(peer, address.path, address.page, room)
      : filePage(peer, address.path, room));

  const next_uri = nextQuery && address.base + nextQuery;
  const notice = { uri, mimeType: 'text/plain', text: `This is one page. The next is ${next_uri}` };
  return {
    contents: [{ uri, ...content }, ...(next_uri ? [notice] : [])],
    _meta: { 'tephra/resource': { version, next_uri } },
  };
}
