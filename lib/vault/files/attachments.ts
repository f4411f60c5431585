import type { Readable } from 'node:stream';
import * as z from 'zod';
import { isNotePath } from '../../markdown/paths';
import { type AttachmentList, attachmentList, type Written, written } from '../../shapes/notes';
import type { FileEntry } from '../../store/contract/common-types';
import type { ByteRange } from '../../store/contract/raw-file-types';
import { hashOf } from '../../store/vault/content';
import { BULKY_BYTES } from '../../workers/thresholds';
import { changeVault } from '../core/change-vault';
import { filePathFor, folderFilter } from '../core/check-paths';
import { commitChange, unchanged } from '../core/commit-or-hold';
import { ifVersion, paging, reason } from '../core/fields';
import { requireFile } from '../core/not-found';
import { defineOperation, loggedAsRead } from '../core/operation';
import { mapRows, readIndexPage } from '../core/paging';
import { assertSize, assertVersion } from '../core/preconditions';

const BYTES = 'application/octet-stream';

export interface OpenFile {
  file: FileEntry;
  stream(range?: ByteRange): Promise<Readable>;
}

/** Any file's exact bytes, a note's included. */
export const readAttachment = defineOperation({
  name: 'read_attachment',
  summary: "Any file's exact bytes",
  requires: 'read',
  route: { address: 'GET /api/files/{path}', group: 'Files', answerType: BYTES },
  aliases: ['view_attachment'],
  logged: ({ file }) => loggedAsRead(file),
  input: z.strictObject({ path: z.string() }),
  output: z.custom<OpenFile>(),
  async run(context, { path }): Promise<OpenFile> {
    const file = await requireFile(context, path);
    return { file, stream: (range) => context.vault.raw.stream(file.path, range) };
  },
});

export const writeAttachment = defineOperation({
  name: 'write_attachment',
  summary: 'Store a file',
  requires: 'write',
  route: {
    address: 'PUT /api/files/{path}',
    group: 'Files',
    bodyType: BYTES,
    input: z.object({ if_version: ifVersion, reason }),
  },
  follows: ({ path }) => (typeof path === 'string' && isNotePath(path) ? 'write_note' : undefined),
  input: z.strictObject({ path: z.string(), bytes: z.instanceof(Uint8Array), if_version: ifVersion, reason }),
  output: written,
  run(context, { bytes, ...input }): Promise<Written> {
    const given = filePathFor(context, input.path);
    assertSize(context.limits, given, bytes.length);
    context.restartOnWorkerIf(bytes.length > (isNotePath(given) ? 1 : 16) * BULKY_BYTES);
    return changeVault(context, [given], async (context, writer) => {
      const file = await writer.find(given);
      const path = file?.path ?? (await writer.spell(given));
      assertVersion(path, file, input.if_version);
      if (file?.hash === hashOf(bytes) && writer.isStored(file)) return unchanged(file);
      return commitChange(context, writer, {
        path,
        steps: [{ type: 'write', path, bytes }],
        reason: input.reason,
      });
    });
  },
});

export const listAttachments = defineOperation({
  name: 'list_attachments',
  summary: 'List attachments',
  requires: 'read',
  route: { address: 'GET /api/files', group: 'Files' },
  input: z.strictObject({ folder: z.string().optional(), ...paging }),
  output: attachmentList,
  async run(context, { folder, limit = 100, cursor }): Promise<AttachmentList> {
    const filter = folderFilter(context, folder);
    const { rows, ...rest } = await readIndexPage(
      context,
      { list: 'attachments', limit, cursor },
      async (slice) =>
        mapRows(await context.vault.index.attachments(filter, slice), ({ updated, ...file }) => ({
          ...file,
          last_modified: new Date(updated).toISOString(),
        })),
    );
    return { attachments: rows, ...rest };
  },
});
