import { isTephraError, TephraError } from '../errors';
import type { Change } from '../shapes/notes';
import type { Operation } from '../vault/core/operation';
import { readAttachment } from '../vault/files/attachments';
import { json } from './responses';
import { type Call, type Handler, route } from './route';

/** An ETag is a version in quotes. A file's has its hash after a hyphen, since browsers cache those. */
const VERSION_TAG = /^(?:W\/)?"?(\d+)(?:-[0-9a-f]+)?"?$/;

function tagsIn(header: string): string[] {
  return header.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
}

export function isNotModified(request: Request, etag: string): boolean {
  const tags = tagsIn(request.headers.get('if-none-match') ?? '');
  return tags.includes(etag) || tags.includes('*');
}

async function versionFromHeaders(call: Call): Promise<number | undefined> {
  const [match, noneMatch] = ['if-match', 'if-none-match'].map((name) =>
    call.request.headers.get(name)?.trim(),
  );
  if (noneMatch === '*' && !match) return 0;
  if (noneMatch)
    throw new TephraError('invalid_input', 'A change takes "If-None-Match: *" or If-Match, and not both.');
  if (!match) return undefined;

  const versions = match === '*' ? [] : tagsIn(match).map((tag) => Number(VERSION_TAG.exec(tag)?.[1]));
  if (versions.some(Number.isNaN))
    throw new TephraError('invalid_input', 'If-Match must hold an ETag, such as "3".');
  if (versions.length === 1) return versions[0];
  const { version } = (await call.perform(readAttachment, { path: call.tail })).file;
  return match === '*' || versions.includes(version) ? version : versions[0];
}

/** Runs a change to the file at the URL's end, honouring `If-Match` and `If-None-Match`. */
export async function conditionalChange(
  call: Call,
  operation: Operation<Operation['input'], Change>,
  input: Record<string, unknown>,
): Promise<Response> {
  const expected = await versionFromHeaders(call);
  if (expected !== undefined && Number(input.if_version ?? expected) !== expected) {
    throw new TephraError(
      'invalid_input',
      'if_version and the conditional header disagree. Send one of them.',
    );
  }
  try {
    const change = await call.perform(operation, {
      ...input,
      path: call.tail,
      if_version: expected ?? input.if_version,
    });
    return json(change, { headers: change.version === undefined ? {} : { ETag: `"${change.version}"` } });
  } catch (error) {
    if (expected !== 0 || !isTephraError(error, 'version_conflict')) throw error;
    throw new TephraError('already_exists', error.message, error.details);
  }
}

export function changeRoute(operation: Operation<Operation['input'], Change>): Handler {
  return route(
    operation.requires,
    async (call) => conditionalChange(call, operation, await call.input()),
    operation.name,
  );
}
