import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, snapshot, undoLatest } from '@/e2e/support/oversight';
import { makeZip } from '@/e2e/support/zip';
import { getRun } from '../activity/runs';
import { writeAttachment } from '../files/attachments';
import { createFolder, deleteFolder } from '../files/folders';
import { getHistory } from '../history/get-history';
import { restoreNote } from '../history/restore-note';
import { importVault } from '../import/import-vault';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { editNote } from '../notes/edit-note';
import { writeNote } from '../notes/write-note';
import { acceptProposal, acceptRun, rejectProposal, rejectRun } from './decide';
import { getInbox, getProposal, inspectProposal, listProposals } from './proposals';

async function scene(files: Files, access = 'propose', settings?: Record<string, string>) {
  const local = await openVault(files, settings);
  const agent = (operation, input) => local.run(operation, input, { as: local.agent({ access }) });
  const append = async (path, text) =>
    (await agent(editNote, { path, operation: 'append', text })).proposal_id;
  const accept = (id, more = {}) => local.run(acceptProposal, { id, ...more });
  return { local, agent, append, accept };
}

it('holds every kind of change, and makes them all when their run is accepted', async () => {
  const { local, agent } = await scene({
    'A.md': 'a\n',
    'B.md': '[[C]]',
    'C.md': 'c',
    'D.md': 'd',
    'F/x.md': 'x',
    'R.md': 'old',
  });
  await local.run(writeNote, { path: 'R', content: 'new' });
  writeFileSync(join(local.data, 'in.zip'), makeZip({ 'Zipped.md': 'z', '.obsidian/app.json': '{}' }));
  const before = snapshot(local);
  for (const [operation, input] of [
    [writeNote, { path: 'N', body: 'n', reason: 'because' }],
    [editNote, { path: 'A', operation: 'append', text: 'more' }],
    [moveNote, { path: 'C', new_path: 'Sub/E' }],
    [deleteNote, { path: 'D' }],
    [restoreNote, { path: 'R', version: 1 }],
    [writeAttachment, { path: 'cup.png', bytes: Buffer.from('png') }],
    [createFolder, { path: 'Empty' }],
    [deleteFolder, { path: 'F' }],
  ]) {
    expect(await agent(operation, input)).toMatchObject({
      status: 'pending',
      proposal_id: expect.any(String),
    });
  }
  expect(await agent(importVault, { source: join(local.data, 'in.zip') })).toMatchObject({
    imported: 0,
    pending: 1,
    skipped: [{ path: '.obsidian/app.json' }],
  });
  expect(snapshot(local)).toEqual(before);
  const { proposals } = await local.run(listProposals);
  expect(proposals[0]).toMatchObject({
    path: 'N.md',
    actor: 'agent',
    reason: 'because',
    diff: expect.stringContaining('+n'),
  });

  const { id } = await latestRun(local);
  expect(await local.run(acceptRun, { id })).toEqual({
    decided: proposals.map((each) => each.id),
    conflicts: [],
  });
  expect(local.files()).toEqual({
    'A.md': 'a\n\nmore\n',
    'B.md': '[[E]]',
    'Sub/E.md': 'c',
    'N.md': 'n',
    'R.md': 'old',
    'cup.png': 'png',
    'Zipped.md': 'z',
  });
  expect((await local.run(getHistory, { path: 'N' })).revisions).toMatchObject([
    { actor: 'agent', reason: 'because' },
  ]);
  await undoLatest(local);
  expect(snapshot(local)).toEqual(before);
});

it('stacks proposals on one note in order, also on a note that is only proposed', async () => {
  const { local, agent, append, accept } = await scene({ 'A.md': 'a\n' });
  const ids = [await append('A', 'one'), await append('A', 'two'), await append('A', 'three')];
  await agent(writeNote, { path: 'N', content: 'first\n' });
  await agent(editNote, { path: 'N', operation: 'replace_text', find: 'first', text: 'second' });
  expect((await local.run(listProposals)).proposals[1].diff).toContain(' one\n+\n+two\n');

  await accept(ids[0]);
  await local.run(rejectProposal, { id: ids[1], comment: 'Not two' });
  await local.run(acceptRun, { id: (await latestRun(local)).id });
  expect(local.files()).toEqual({ 'A.md': 'a\n\none\n\nthree\n', 'N.md': 'second\n' });
  expect(await agent(getProposal, { id: ids[0] })).toEqual({
    id: ids[0],
    status: 'accepted',
    path: 'A.md',
    version: 2,
  });
  expect(await agent(getProposal, { id: ids[1] })).toMatchObject({ status: 'rejected', comment: 'Not two' });
});

it("keeps one token's proposals from another, and lets none decide", async () => {
  const { local, agent, append } = await scene({ 'A.md': 'a\n' });
  const id = await append('A', 'private');
  const as = local.agent({ access: 'propose' }, 'other');
  await expect(local.run(getProposal, { id }, { as })).rejects.toMatchObject({ code: 'not_found' });
  expect(
    (await local.run(editNote, { path: 'A', operation: 'append', text: 'b' }, { as })).diff,
  ).not.toContain('private');
  for (const operation of [acceptProposal, rejectProposal, acceptRun]) {
    await expect(agent(operation, { id })).rejects.toMatchObject({ code: 'forbidden' });
  }
});

describe('accepting', () => {
  it('merges onto the note as it now is, wherever it now is, and only once', async () => {
    const { local, append, accept } = await scene({ 'A.md': 'one\ntwo\n' });
    const id = await append('A', 'agent');
    await local.run(writeNote, { path: 'A', content: 'ONE\ntwo\nmine\n' });
    await local.run(moveNote, { path: 'A', new_path: 'B' });
    const results = await Promise.allSettled([accept(id), accept(id)]);
    expect(results).toMatchObject([
      { value: { status: 'ok', path: 'B.md' } },
      { reason: { code: 'version_conflict' } },
    ]);
    expect(local.files()).toEqual({ 'B.md': 'ONE\ntwo\nmine\n\nagent\n' });
  });

  it("shows a conflict, changes nothing, and then takes the owner's own text as theirs", async () => {
    const { local, agent, accept } = await scene({ 'A.md': 'one\r\n' });
    const { proposal_id: id } = await agent(writeNote, { path: 'A', content: 'agent\n' });
    await local.run(writeNote, { path: 'A', content: 'mine\n' });
    await expect(accept(id)).rejects.toMatchObject({ code: 'version_conflict' });
    expect(await local.run(inspectProposal, { id })).toMatchObject({
      status: 'pending',
      current: 'mine\r\n',
      wanted: 'agent\r\n',
      conflict: expect.any(String),
    });

    await expect(accept(id, { content: 'both\n', if_version: 1 })).rejects.toMatchObject({
      code: 'version_conflict',
    });
    await accept(id, { content: 'both\n', if_version: 2 });
    expect(await agent(getProposal, { id })).toMatchObject({ status: 'accepted', edited: true });
    await undoLatest(local);
    expect(local.files()).toEqual({ 'A.md': 'both\r\n' });
  });

  it.each([
    ['a deletion', deleteNote, { path: 'F/A' }, 'F/A', {}],
    ["a folder's deletion", deleteFolder, { path: 'F' }, 'F/B', {}],
    ['a creation', writeNote, { path: 'F/B', content: 'agent' }, 'F/B', { 'F/A.md': 'a', 'F/B.md': 'agent' }],
  ])(
    '%s does not take what the owner has written since, unless they insist',
    async (_, operation, input, path, forced) => {
      const { local, agent, accept } = await scene({ 'F/A.md': 'a' });
      const { proposal_id: id } = await agent(operation, input);
      await local.run(writeNote, { path, content: 'mine' });
      expect((await local.run(acceptRun, { id: (await latestRun(local)).id })).conflicts).toMatchObject([
        { id },
      ]);
      expect(local.files()[`${path}.md`]).toBe('mine');
      await accept(id, { force: true });
      expect(local.files()).toEqual(forced);
    },
  );
});

it('decides a run only as far as the owner has seen, and bounds the inbox', async () => {
  const { local, append } = await scene({ 'A.md': 'a\n' }, 'propose', { TEPHRA_MAX_PROPOSALS: '2' });
  const [seen, late] = [await append('A', 'seen'), await append('A', 'late')];
  await expect(append('A', 'more')).rejects.toThrow(/TEPHRA_MAX_PROPOSALS/);
  await local.run(rejectRun, { id: (await latestRun(local)).id, through: seen });
  expect((await local.run(listProposals)).proposals).toMatchObject([{ id: late }]);
});

describe('the brake', () => {
  const notes = (folder, count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [
        `${folder}${n}.md`,
        '---\na: 1\n---\nA note with some text.\n',
      ]),
    );

  it('holds the destructive changes of a run after its twentieth, and no others', async () => {
    const { local, agent } = await scene(notes('', 23), 'write');
    const destroy = (n) =>
      n % 2 ? agent(deleteNote, { path: `${n}` }) : agent(writeNote, { path: `${n}`, body: '' });
    for (let n = 0; n < 20; n++) expect((await destroy(n)).status).toBe('ok');
    expect([(await destroy(20)).status, (await destroy(21)).status]).toEqual(['pending', 'pending']);
    expect((await agent(writeNote, { path: '22', body: 'A note, shortened.' })).status).toBe('ok');
    expect((await local.run(deleteNote, { path: '22' }, { as: local.agent({}, 'other') })).status).toBe('ok');

    const { id } = await latestRun(local);
    expect(await local.run(getInbox)).toEqual({
      pending_count: 2,
      braked: [{ run_id: id, actor: 'agent', count: 2 }],
    });
    expect((await local.run(getRun, { id })).calls[20]).toMatchObject({
      outcome: 'pending',
      policy: { notes: ['Held for review by the brake.'] },
    });
  });

  it('counts a note that was only properties, and one emptied in several cuts', async () => {
    const files = {
      'P.md': '---\nauthor: Someone\nyear: 1999\n---\n',
      'Cut.md': 'x'.repeat(100),
      'Last.md': 'x',
    };
    const { agent } = await scene(files, 'write', { TEPHRA_BRAKE: '2' });
    await agent(writeNote, { path: 'P', content: ' '.repeat(100) });
    for (const length of [50, 20, 10])
      expect((await agent(writeNote, { path: 'Cut', body: 'x'.repeat(length) })).status).toBe('ok');
    expect((await agent(deleteNote, { path: 'Last' })).status).toBe('pending');
  });

  it('counts each file of a deleted folder, is a setting, and never stops a person', async () => {
    const { local, agent } = await scene({ ...notes('Big/', 4), ...notes('Small/', 3) }, 'write', {
      TEPHRA_BRAKE: '3',
    });
    expect((await agent(deleteFolder, { path: 'Big' })).status).toBe('pending');
    expect((await agent(deleteFolder, { path: 'Small' })).status).toBe('ok');
    expect((await local.run(deleteFolder, { path: 'Big' })).status).toBe('ok');
  });
});
