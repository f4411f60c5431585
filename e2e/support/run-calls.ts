import { deleteFolder } from '@/lib/vault/files/folders';
import { restoreNote } from '@/lib/vault/history/restore-note';
import { moveNote } from '@/lib/vault/move/move-note';
import { deleteNote } from '@/lib/vault/notes/delete-note';
import { editNote } from '@/lib/vault/notes/edit-note';
import { writeNote } from '@/lib/vault/notes/write-note';
import { acceptRun } from '@/lib/vault/review/decide';
import type { LocalVault } from './local';
import { latestRun } from './oversight';

/** An operation with its input, so that a history can be written as a list. */
export type Call = [Parameters<LocalVault['run']>[0], Record<string, unknown>];

export const write = (path: string, content: string): Call => [writeNote, { path, content }];
export const append = (path: string, text: string): Call => [editNote, { path, operation: 'append', text }];
export const replace = (path: string, find: string, text: string): Call => [
  editNote,
  { path, operation: 'replace_text', find, text },
];
export const move = (path: string, new_path: string): Call => [moveNote, { path, new_path }];
export const remove = (path: string): Call => [deleteNote, { path }];
export const removeFolder = (path: string): Call => [deleteFolder, { path }];
export const restore = (path: string, version: number): Call => [restoreNote, { path, version }];

export async function runAll(local: LocalVault, calls: Call[], as = local.owner) {
  const answers = [];
  for (const [operation, input] of calls) answers.push(await local.run(operation, input, { as }));
  return answers;
}

export async function acceptLatest(local: LocalVault) {
  return local.run(acceptRun, { id: (await latestRun(local)).id });
}
