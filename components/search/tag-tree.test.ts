import { expect, it } from 'vitest';
import { flatten } from '../tree/rows';
import { nestTags } from './tag-tree';

it('nests tags whatever their case, most used first', () => {
  const { list, tags } = nestTags([
    { tag: 'art', count: 2 },
    { tag: 'Tea', count: 1 },
    { tag: 'tea/green/sencha', count: 2 },
  ]);
  const rows = flatten(list, () => true).map(({ path, name, level }) => [level, name, tags.get(path)?.uses]);
  expect(rows).toEqual([
    [1, 'Tea', 3],
    [2, 'green', 2],
    [3, 'sencha', 2],
    [1, 'art', 2],
  ]);
});
