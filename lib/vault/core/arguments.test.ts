import { expect, it } from 'vitest';
import { editNote } from '../notes/edit-note';
import { listNotes } from '../notes/list-notes';
import { readNotes } from '../notes/read-notes';
import { parseArguments } from './arguments';

const edit = { path: 'a', operation: 'append' };

it.each([
  [listNotes, { folder: null, limit: '5', cursor: '' }, { sort: 'path', limit: 5 }],
  [listNotes, { sort: null, tag: 2031 }, { sort: 'path', tag: '2031' }],
  [editNote, { ...edit, replace_all: 'True', text: '' }, { ...edit, replace_all: true, text: '' }],
  [
    editNote,
    { ...edit, properties: '{"a":null}', text: 'null' },
    { ...edit, properties: { a: null }, text: 'null' },
  ],
  [readNotes, { paths: '["a","b"]' }, { paths: ['a', 'b'] }],
  [readNotes, { paths: 'a' }, { paths: ['a'] }],
])('understands loose arguments (%#)', (operation, given, meant) => {
  expect(parseArguments(operation.input, given)).toEqual(meant);
});

it.each([
  [listNotes, { foldr: 'a' }, 'Unknown argument "foldr". The arguments are: folder, tag'],
  [listNotes, { constructor: 1 }, 'Unknown argument "constructor"'],
  [listNotes, { limit: 'five' }, '"limit"'],
  [listNotes, [], 'must be a JSON object'],
  [editNote, { operation: 'append' }, '"path" is required'],
  [editNote, { path: 'a', operation: 'insert' }, 'replace_text'],
])('names what is wrong (%#)', (operation, given, message) => {
  expect(() => parseArguments(operation.input, given)).toThrow(message);
});
