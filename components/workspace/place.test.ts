import { expect, it } from 'vitest';
import { addressOf, pathAfterMove, placeAt, type Place } from './place';

const at = (address: string) => placeAt(new URL(address, 'http://localhost'));

it.each<Place>([
  { kind: 'home' },
  { kind: 'graph' },
  { kind: 'note', path: '🗂️ 100% C#/Why? Because.md', anchor: 'Parent#Child & co' },
  { kind: 'file', path: 'Media/cup 1.png' },
])('a place comes back from its address: %j', (place) => expect(at(addressOf(place))).toEqual(place));

it('reads addresses that people type', () => {
  expect(at('/notes/v2.1')).toEqual({ kind: 'note', path: 'v2.1.md' });
  expect(at('/notes/100%')).toEqual({ kind: 'note', path: '100%.md' });
  expect(at('/files/Tea.md')).toEqual({ kind: 'note', path: 'Tea.md' });
});

it('moves what is inside a folder, not what only starts like it', () => {
  expect(pathAfterMove('Tea/Green.md', 'Tea', 'Drinks')).toBe('Drinks/Green.md');
  expect(pathAfterMove('Teapot.md', 'Tea', 'Drinks')).toBe('Teapot.md');
});
