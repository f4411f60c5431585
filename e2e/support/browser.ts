import { test as base, expect } from '@playwright/test';
import type { Files } from './files';
import { TestServer } from './server';
import type { User } from './user';

interface Fixtures {
  /** Makes a user with these files (none: the welcome notes) and signs the page in as them. */
  signIn(files?: Files): Promise<User>;
  /** Any console error fails its test, unless it matches a pattern pushed here. */
  expectedErrors: RegExp[];
}

export const test = base.extend<Fixtures, { server: TestServer }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await TestServer.start();
      await use(server);
      await server.dispose();
    },
    { scope: 'worker' },
  ],

  baseURL: ({ server }, use) => use(server.url),

  // No test may reach past this machine, whatever a note names.
  context: async ({ context }, use) => {
    await context.route(/^https?:\/\/(?!127\.0\.0\.1:)/, (route) => route.abort());
    await use(context);
  },

  signIn: ({ server, page }, use) =>
    use(async (files) => {
      const user = await server.user(files);
      await page.goto(await user.signInLink());
      return user;
    }),

  expectedErrors: [
    async ({ context }, use) => {
      const [errors, expected]: [string[], RegExp[]] = [[], []];
      context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      context.on('weberror', (error) => errors.push(String(error.error())));
      await use(expected);
      expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
