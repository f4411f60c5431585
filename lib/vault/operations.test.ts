import { expect, it } from 'vitest';
import { OPERATIONS } from './operations';

it('lists every operation once', () => {
  const modules = import.meta.glob(['./**/*.ts', '!**/*.test.ts'], { eager: true });
  const defined = Object.values(modules)
    .flatMap((module) => Object.values(module))
    .filter((value) => value?.requires && value.run);
  expect(OPERATIONS.map(({ name }) => name).sort()).toEqual(
    [...new Set(defined)].map(({ name }) => name).sort(),
  );
});
