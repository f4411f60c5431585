import { expect, it } from 'vitest';
import { blankProperty, orderedProperties, removeProperties, renameProperty } from './property-edits';

const note = (yaml: string): string => `---\n${yaml}\n---\nText.`;

it.each([
  ['z: 01 # keep', 'z: 01 # keep\na:'],
  ['a: "x" # why\nz: 1', 'a: # why\nz: 1'],
  ['a:\n  - x\n  - y\nz: 1', 'a:\nz: 1'],
  ['a: |\n  x\n  y\nz: 1', 'a:\nz: 1'],
  ['a: ~', 'a: ~'],
  ['{"z": 1}', '{"z": 1, "a": null}'],
])('leaves a blank in %j', (before, after) => {
  expect(blankProperty(note(before), 'a')).toBe(note(after));
});

it('starts the frontmatter with a blank property', () => {
  expect(blankProperty('Text.', 'a: b')).toBe(note('"a: b":'));
  expect(blankProperty('Text.', '__proto__')).toBe(note('__proto__:'));
});

it.each([
  ['a:   [x,y] # c\nz: 1', 'b', 'b:   [x,y] # c\nz: 1'],
  ['a:\n  deep: 1', '#b', '"#b":\n  deep: 1'],
  ['{"a": 1}', 'b', '{"b": 1}'],
])('renames in %j', (before, name, after) => {
  expect(renameProperty(note(before), 'a', name)).toBe(note(after));
});

it('refuses a name that is taken, and a blank that would change another property', () => {
  expect(() => renameProperty(note('a: 1\nb: 2'), 'a', 'b')).toThrow('already has');
  expect(() => blankProperty(note('a: &x 1\nb: *x'), 'a')).toThrow('anchor');
});

it('removes the fences only when nothing is left between them', () => {
  expect(removeProperties(note('a: 1\nb: 2'), ['a', 'b'])).toBe('Text.');
  expect(removeProperties(note('# why\na: 1'), ['a'])).toBe(note('# why'));
  expect(removeProperties(`---\na: 1\n---\n${note('b: 2')}`, ['a'])).toBe(`---\n---\n${note('b: 2')}`);
});

it('keeps the order of the file', () => {
  expect(orderedProperties(note('b: x\n2024: y')).map(([name]) => name)).toEqual(['b', '2024']);
});
