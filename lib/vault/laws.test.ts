import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { type Files, readFiles, writeFiles } from '@/e2e/support/files';
import { attachmentPath, folder, notePath, noteText, vaultFiles } from '@/e2e/support/generated-vault';
import { LocalVault } from '@/e2e/support/local';
import { snapshot, undoLatest } from '@/e2e/support/oversight';
import { indexContents, linkTargets } from '@/e2e/support/vault-checks';
import { makeZip, unzip } from '@/e2e/support/zip';
import { isTephraError } from '../errors';
import { decodeNote } from '../markdown/encoding';
import { isNotePath } from '../markdown/paths';
import { writeAttachment } from './files/attachments';
import { exportVault } from './files/export-vault';
import { createFolder, deleteFolder } from './files/folders';
import { rebuildIndex } from './health/index-health';
import { restoreNote } from './history/restore-note';
import { importVault } from './import/import-vault';
import { moveNote } from './move/move-note';
import { deleteNote } from './notes/delete-note';
import { editNote } from './notes/edit-note';
import { listNotes } from './notes/list-notes';
import { readNote } from './notes/read-note';
import { writeNote } from './notes/write-note';
import { undoRun } from './undo/undo';

const RUNS = { seed: Number(process.env.SEED ?? 20), numRuns: Number(process.env.RUNS ?? 15) };

async function withVault(files: Files, work: (local: LocalVault) => Promise<void>) {
  const local = await LocalVault.with(files);
  await work(local).finally(() => local.dispose());
}

/** Random operations are often refused, rightly. Any other failure counts. */
function unlessRefused<T>(attempt: Promise<T>) {
  return attempt.catch((error) => {
    if (
      !isTephraError(error) ||
      !['already_exists', 'not_found', 'invalid_path', 'invalid_input'].includes(error.code)
    )
      throw error;
  });
}

const move = fc.record({
  pick: fc.nat(),
  isFolder: fc.nat(3).map((n) => n === 0),
  note: notePath,
  attachment: attachmentPath,
  folder,
});

function planMove(
  paths: string[],
  { pick, isFolder, note, attachment, folder }: typeof move extends fc.Arbitrary<infer T> ? T : never,
) {
  const path = paths.toSorted()[pick % paths.length] ?? 'none';
  if (isFolder && path.includes('/'))
    return { path: path.slice(0, path.indexOf('/')), new_path: `${folder}F${pick % 3}` };
  return { path, new_path: isNotePath(path) ? note : attachment };
}

it('gives back every imported file byte for byte', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, (files) =>
      withVault({}, async (local) => {
        const all = { ...files, '.obsidian/app.json': Buffer.from('{}') };
        writeFiles(join(local.data, 'source'), all);
        writeFileSync(join(local.data, 'in.zip'), makeZip(all));
        await local.run(importVault, { source: join(local.data, 'in.zip') });
        const exported = await unzip(await buffer(await local.run(exportVault)), 'latin1');
        expect(exported).toEqual(readFiles(join(local.data, 'source'), 'latin1'));
      }),
    ),
    RUNS,
  ));

it('changes nothing when a note is written back, and one line when a property is set', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, (files) =>
      withVault(files, async (local) => {
        for (const path of Object.keys(files).filter(isNotePath)) {
          const { title, metadata, body, content, warnings } = await local.run(readNote, { path });
          expect(await local.run(writeNote, { path, title, metadata, body })).toMatchObject({ version: 1 });
          expect(await local.run(writeNote, { path, content })).toMatchObject({ version: 1 });
          if (warnings.length > 0) continue;

          await local.run(editNote, { path, operation: 'set_properties', properties: { checked: true } });
          const after = decodeNote(Buffer.from(local.files('latin1')[path], 'latin1'));
          expect(after.text.replace(/^---\r?\nchecked: true\r?\n---\r?\n|checked: true\r?\n/, '')).toBe(
            content,
          );
          expect(after.encoding).toEqual(decodeNote(files[path]).encoding);
        }
      }),
    ),
    RUNS,
  ));

it('keeps every link on its target through any moves', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, fc.array(move, { minLength: 8, maxLength: 15 }), (files, moves) =>
      withVault(files, async (local) => {
        for (const choice of moves) {
          const before = linkTargets(local.files('latin1'));
          const input = planMove(Object.keys(before), choice);
          const result = await unlessRefused(local.run(moveNote, input));
          const moved = (path: string) =>
            result && `${path}/`.startsWith(`${input.path}/`)
              ? result.path + path.slice(input.path.length)
              : path;

          const after = linkTargets(local.files('latin1'));
          for (const [path, targets] of Object.entries(before)) {
            expect(after[moved(path)].map((target, index) => targets[index] && target)).toEqual(
              targets.map((target) => target && moved(target)),
            );
          }
        }
      }),
    ),
    RUNS,
  ));

const operation = fc.record({
  kind: fc.constantFrom(
    'write',
    'write',
    'append',
    'retitle',
    'move',
    'move',
    'delete',
    'deleteFolder',
    'restore',
    'attach',
    'folder',
    'disk',
    'unlink',
  ),
  text: noteText,
  move,
});

function carryOut(local: LocalVault, { kind, text, move: choice }, as = local.owner) {
  const paths = Object.keys(local.files());
  const { path } = planMove(paths, { ...choice, isFolder: false });
  const run = (operation, input) => local.run(operation, input, { as });
  const acts = {
    write: () => run(writeNote, { path: choice.note, content: text }),
    append: () => run(editNote, { path, operation: 'append', text }),
    retitle: () => run(editNote, { path, operation: 'set_properties', properties: { title: 'Chai' } }),
    move: () => run(moveNote, planMove(paths, choice)),
    delete: () => run(deleteNote, { path }),
    deleteFolder: () => run(deleteFolder, { path: choice.folder }),
    restore: () => run(restoreNote, { path: choice.note, version: 1 }),
    attach: () => run(writeAttachment, { path: choice.attachment, bytes: Buffer.from(text) }),
    folder: () => run(createFolder, { path: `${choice.folder}Empty` }),
    disk: async () => writeFiles(local.folder, { [choice.note]: text }),
    unlink: async () => rmSync(join(local.folder, path), { force: true }),
  };
  return unlessRefused<unknown>(acts[kind]());
}

const operations = fc.array(operation, { minLength: 10, maxLength: 25 });

async function expectIndexOfFiles(local: LocalVault) {
  const stored = Object.entries(local.files('latin1')).map(([path, bytes]) => [
    path,
    Buffer.from(bytes, 'latin1'),
  ]);
  await withVault(Object.fromEntries(stored), async (fresh) => {
    const expected = await indexContents(fresh);
    await expect.poll(() => indexContents(local)).toEqual(expected);
    await local.run(rebuildIndex);
    expect(await indexContents(local)).toEqual(expected);
  });
}

it('has the index that a rebuild, or a first index, would give after any operations', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, operations, (files, acts) =>
      withVault(files, async (local) => {
        for (const act of acts) await carryOut(local, act);
        await expectIndexOfFiles(local);
      }),
    ),
    RUNS,
  ));

it('restores every file byte for byte when any run is undone, and again when the undo is', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, operations, (files, acts) =>
      withVault(files, async (local) => {
        const before = snapshot(local);
        await local.run(listNotes, {}, { as: local.agent() });
        for (const act of acts)
          if (!['disk', 'unlink'].includes(act.kind)) await carryOut(local, act, local.agent());
        const after = snapshot(local);

        const { conflicts, run_id } = await undoLatest(local);
        expect([conflicts, snapshot(local)]).toEqual([[], before]);
        if (run_id) await local.run(undoRun, { id: run_id });
        expect(snapshot(local)).toEqual(after);
        await expectIndexOfFiles(local);
      }),
    ),
    RUNS,
  ));

it('can undo an undo exactly, whatever others did during and after the run', () =>
  fc.assert(
    fc.asyncProperty(vaultFiles, operations, (files, acts) =>
      withVault(files, async (local) => {
        await local.run(listNotes, {}, { as: local.agent() });
        for (const [index, act] of acts.entries())
          await carryOut(local, act, index % 3 === 2 ? local.owner : local.agent());
        await local.run(rebuildIndex);
        const before = local.files('latin1');

        const { conflicts, run_id } = await undoLatest(local);
        for (const path of conflicts.filter((path) => path in before))
          expect(local.files('latin1')[path]).toBe(before[path]);
        if (run_id) await local.run(undoRun, { id: run_id });
        expect(local.files('latin1')).toEqual(before);
      }),
    ),
    RUNS,
  ));
