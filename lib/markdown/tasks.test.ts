import { expect, it } from 'vitest';
import { toggleTask } from './tasks';

it.each([
  ['- [ ] a\r\n- [ ] b\r\n', 1, '- [ ] a\r\n- [x] b\r\n'],
  ['> 1. [?] a [ ] b', 0, '> 1. [ ] a [ ] b'],
  ['text\n- [ ] a', 0, 'text\n- [ ] a'],
  ['- [ ] a', 5, '- [ ] a'],
])('toggles in %j line %i', (body, line, expected) => expect(toggleTask(body, line)).toBe(expected));
