import { expect, it } from 'vitest';
import { folderFromSetting, numbered, pathForLink } from './names';

it('numbers a name before its extension', () => {
  expect(['a/cup.PNG', 'v1.0/Untitled'].map((path) => numbered(path, 2))).toEqual([
    'a/cup 2.PNG',
    'v1.0/Untitled 2',
  ]);
});

it.each([
  ['', ''],
  ['/', ''],
  ['Media/', 'Media'],
  ['./', 'Trips'],
  ['./pictures', 'Trips/pictures'],
])('reads the folder setting %j', (setting, folder) =>
  expect(folderFromSetting(setting, 'Trips/Rome.md')).toBe(folder),
);

it.each([
  ['Tea', 'Inbox/Tea.md'],
  ['Drinks/Tea.md', 'Drinks/Tea.md'],
  ['/Tea', 'Tea.md'],
  ['./Tea', 'a/b/Tea.md'],
  ['../../../Tea', 'Tea.md'],
])('creates [[%s]] at %s', (target, path) =>
  expect(pathForLink(target, 'a/b/Source.md', 'Inbox')).toBe(path),
);
