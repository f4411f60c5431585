import type { FileEntry, Keyed, Slice, SortKey } from '../common-types';
import type { Revision } from '../history-types';
import type { VaultPath } from '../vault-path';
import type { VaultStore } from '../vault-store';
import type { Author, Step } from '../writer-types';
import type { Backend, TestVault } from './backend';

export const DAY_MS = 86_400_000;
export const author: Author = { actor: { kind: 'token', id: 't1', name: 'Scribe' }, reason: 'why not' };
export const all: Slice = { scope: [], limit: 100 };

export function within(...scope: string[]): Slice {
  return { ...all, scope };
}

export function at(path: string): VaultPath {
  return path as VaultPath;
}

export function write(path: string, text: string): Extract<Step, { type: 'write' }> {
  return { type: 'write', path: at(path), bytes: Buffer.from(text) };
}

export function move(from: string, to: string): Step {
  return { type: 'move', from: at(from), to: at(to) };
}

export function remove(path: string): Step {
  return { type: 'delete', path: at(path) };
}

export function createFolder(path: string): Step {
  return { type: 'createFolder', path: at(path) };
}

export function commit(vault: VaultStore, ...steps: Step[]): Promise<Map<string, number>> {
  return commitAs(vault, {}, ...steps);
}

export function commitAs(
  vault: VaultStore,
  by: Partial<Author>,
  ...steps: Step[]
): Promise<Map<string, number>> {
  return vault.write((writer) => writer.commit(steps, { ...author, ...by }));
}

/** Opens a new vault, and commits `files` to it in one change. */
export async function vaultWith(
  backend: Backend,
  files: Record<string, string> = {},
  settings?: Record<string, string>,
): Promise<TestVault & { vault: VaultStore }> {
  const created = await backend(settings);
  const vault = await created.open();
  await vault.indexed('until done');
  const steps = Object.entries(files).map(([path, text]) => write(path, text));
  if (steps.length > 0) await commit(vault, ...steps);
  return { ...created, vault };
}

/** Fails the test if the value is missing. */
export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('Expected a value, but got undefined');
  return value;
}

export function decode(bytes: Uint8Array | undefined): string | undefined {
  return bytes && Buffer.from(bytes).toString();
}

export async function textOf(vault: VaultStore, path: string): Promise<string | undefined> {
  return decode((await vault.readNote(at(path)))?.bytes);
}

export async function fileAt(vault: VaultStore, path: string): Promise<FileEntry> {
  return present(await vault.find(at(path)));
}

/** Newest first. */
export async function revisionsAt(vault: VaultStore, path: string): Promise<Revision[]> {
  return rowsOf(vault.history.revisions(present(await vault.history.fileId(at(path))), all));
}

export async function rowsOf<Row>(list: Promise<Keyed<Row>[]>): Promise<Row[]> {
  return (await list).map(({ row }) => row);
}

export async function pathsOf(list: Promise<Keyed<{ path: string }>[]>): Promise<string[]> {
  return (await rowsOf(list)).map(({ path }) => path);
}

/** Reads a whole list one row per page, so that every row's key is used as a cursor. */
export async function pageThrough<Row>(list: (slice: Slice) => Promise<Keyed<Row>[]>): Promise<Row[]> {
  const rows: Row[] = [];
  for (let after: SortKey | undefined; rows.length < all.limit;) {
    const [first, extra] = await list({ scope: [], limit: 1, after });
    if (extra) throw new Error('The page exceeds its limit');
    if (!first) return rows;
    rows.push(first.row);
    after = first.key;
  }
  throw new Error('Paging does not advance');
}
