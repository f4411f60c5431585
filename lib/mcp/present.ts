import { type Config, publicOrigin } from '../config';
import { encodePath } from '../markdown/paths';
import type { Note, Written } from '../shapes/notes';

/** Plain-text forms of the results that several tools share. */

export function presentList(lines: readonly string[], none: string, page: { next_cursor?: string }): string {
  return [
    ...(lines.length > 0 ? lines : [none]),
    ...(page.next_cursor ? [`More remain: call again with cursor "${page.next_cursor}".`] : []),
  ].join('\n');
}

export function presentChange(verb: string, { status, path, version, warnings = [] }: Written): string {
  if (status === 'pending') return `Proposed a change to ${path}.`;
  const done = version === undefined ? `${verb} ${path}.` : `${verb} ${path} (version ${version}).`;
  return [done, ...warnings.map(({ message }) => `Warning: ${message}`)].join('\n');
}

export function presentNote({ path, version, title, metadata, warnings, body, next_offset }: Note): string {
  return [
    `${path} (version ${version}): ${title}`,
    ...(Object.keys(metadata).length > 0 ? [`Properties: ${JSON.stringify(metadata)}`] : []),
    ...warnings.map(({ message }) => `Warning: ${message}`),
    ...(next_offset === undefined ? [] : [`next_offset: ${next_offset}`]),
    '',
    body,
  ].join('\n');
}

/** Where a person can open a note. */
export function webAddressOf(config: Config, path: string): string {
  return `${publicOrigin(config)}/notes/${encodePath(path)}`;
}
