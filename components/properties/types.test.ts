import { expect, it } from 'vitest';
import { converted, declaredType, fieldFor, typedValue } from './types';

it.each([
  [undefined, null, 'text'],
  ['date', null, 'date'],
  [undefined, '2024-02-29', 'date'],
  [undefined, '2023-02-29', 'text'],
  [undefined, '2024-13-45', 'text'],
  [undefined, '2024-02-29T10:30', 'datetime'],
  ['datetime', '2024-02-29T10:30:00+01:00', 'text'],
  ['date', '[[2024]]', 'text'],
  ['number', 'many', 'text'],
  ['text', 3, 'text'],
  ['text', ['a', 'b'], 'list'],
  ['list', 'a', 'list'],
  ['list', [{ a: 1 }], 'nested'],
  ['text', { a: 1 }, 'nested'],
] as const)('shows a %s that holds %j in a %s field', (type, value, field) => {
  expect(fieldFor(type, value)).toBe(field);
});

it.each([
  ['2', undefined, 2],
  ['1.10', undefined, '1.10'],
  ['1.10', 'number', 1.1],
  ['01234', 'number', '01234'],
  ['12345678901234567890', 'number', '12345678901234567890'],
  ['-', 'number', '-'],
  ['true', undefined, true],
  ['true', 'text', 'true'],
  ['#a, b', 'tags', ['a', 'b']],
  ['', 'number', null],
] as const)('reads %j as a %s', (text, type, value) => {
  expect(typedValue(text, type)).toEqual(value);
});

it('changes a type without losing any of the value', () => {
  expect(converted('3', 'number')).toBe(3);
  expect(converted('a', 'list')).toEqual(['a']);
  expect(converted(['a', 'b'], 'text')).toEqual(['a', 'b']);
  expect(converted('2024-01-02T10:30', 'date')).toBe('2024-01-02T10:30');
  expect(converted(converted('2024-01-02', 'datetime'), 'date')).toBe('2024-01-02');
});

it('finds a declared type whatever the case, and none for a name that every object has', () => {
  expect(declaredType('IMDB', { imdb: 'number' })).toBe('number');
  expect(declaredType('constructor')).toBeUndefined();
});
