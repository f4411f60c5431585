import { closeSync, ftruncateSync, openSync, renameSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { deleteNote } from '../../vault/notes/delete-note';
import { editNote } from '../../vault/notes/edit-note';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';

const OLD = '# Plan\n\nold\n';
const TYPED = '# Plan\n\nold, and typed by a person\n';

/** An editor that has opened the note to save it. */
async function saving(flags = 'w') {
  const local = await openVault({ 'Plan.md': OLD, 'Other.md': '' });
  const descriptor = openSync(join(local.folder, 'Plan.md'), flags);
  onTestFinished(() => closeSync(descriptor));
  const asAgent = (operation, input) =>
    local.run(operation, { path: 'Plan', ...input }, { as: local.agent() });
  const append = () => asAgent(editNote, { operation: 'append', text: 'By an agent.' });
  const text = () => local.files()['Plan.md'];
  return { local, descriptor, asAgent, append, text, save: (part) => writeSync(descriptor, part) };
}

it('waits for an editor that has emptied the file, and edits what it then writes', async () => {
  const { asAgent, save, text } = await saving();
  const editing = asAgent(editNote, { operation: 'replace_text', find: 'old', text: 'new' });
  setTimeout(() => save(TYPED), 50);
  await editing;
  expect(text()).toBe(TYPED.replace('old', 'new'));
});

it('keeps both texts when the editor writes only after an append was answered', async () => {
  const { append, save, text } = await saving();
  await append();
  save(TYPED);
  await expect.poll(text).toMatch(/^# Plan\n\nold, and typed by a person\n+By an agent\.\n?$/);
});

it('keeps both when the append falls between the parts of a save', async () => {
  const { append, save, text } = await saving();
  save('first\n');
  await append();
  save('second\n');
  await expect.poll(text).toMatch(/^first\nsecond\n+By an agent\.\n?$/);
  save('third\n');
  await expect.poll(text).toMatch(/^first\nsecond\nthird\n+By an agent\.\n?$/);
});

it('keeps what a program adds through a file that it holds open, even if the vault closes at once', async () => {
  const { local, asAgent, save, text } = await saving('a');
  await asAgent(editNote, { operation: 'replace_text', find: '# Plan', text: '# Log' });
  save('logged\n');
  await local.restart();
  expect(text()).toBe('# Log\n\nold\nlogged\n');
});

it('puts the saved text beside the note where the two cannot be merged', async () => {
  const { local, descriptor, asAgent, save } = await saving('r+');
  await asAgent(writeNote, { content: '# Plan\n\nrewritten\n' });
  ftruncateSync(descriptor);
  save(TYPED);
  await expect
    .poll(() => local.files())
    .toMatchObject({ 'Plan.md': '# Plan\n\nrewritten\n', 'Plan (saved on disk).md': TYPED });
});

it('brings back a note that was deleted in the middle of its save', async () => {
  const { asAgent, save, text } = await saving();
  save('# Pl');
  await asAgent(deleteNote, {});
  save('an');
  await expect.poll(text).toBe('# Plan');
});

it('brings nothing back from a file that another program replaced', async () => {
  const { local, asAgent, save } = await saving('a');
  await asAgent(writeNote, { content: OLD });
  writeFileSync(join(local.folder, 'next'), 'replaced');
  renameSync(join(local.folder, 'next'), join(local.folder, 'Plan.md'));
  await local.run(readNote, { path: 'Plan' });
  save('stale');
  await local.restart();
  expect(local.files()).toEqual({ 'Plan.md': 'replaced', 'Other.md': '' });
});
