import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { test as base, expect } from '../support/browser';
import type { Files } from '../support/files';
import type { User } from '../support/user';

export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);
export const FAILED_REQUEST = /Failed to load resource/;

/** The workspace, in the words of someone who uses it. */
export class App {
  readonly note;
  readonly editor;
  readonly tree;
  readonly saveState;

  constructor(
    readonly page: Page,
    readonly user: User,
  ) {
    this.note = page.locator('main article');
    this.editor = page.getByRole('textbox', { name: 'Note text' });
    this.tree = page.getByRole('tree', { name: 'Files' });
    this.saveState = page.getByRole('status', { name: 'Save state' });
  }

  row(name: string) {
    return this.page.getByRole('treeitem', { name, exact: true });
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name: string) {
    return this.page.getByRole('tab', { name, exact: true });
  }

  async open(path: string) {
    await this.page.goto(`/notes/${path}`);
    await expect(this.note).toBeVisible();
  }

  async edit(mode = 'Edit') {
    await this.button(mode).click();
    await expect(this.editor).toBeFocused();
  }

  async typeAtEnd(text: string) {
    await this.editor.press('ControlOrMeta+End');
    await this.page.keyboard.type(text);
  }

  /** `{Enter}` or `{Mod+b}` is a key, and any other text is typed. */
  async keys(keys: string) {
    for (const [text, key] of keys.matchAll(/\{([^{}]+)\}|[^{]+/g)) {
      if (key) await this.page.keyboard.press(key.replace('Mod', 'ControlOrMeta'));
      else await this.page.keyboard.type(text);
    }
  }

  /** Runs a command from the palette. */
  async command(label: string) {
    await this.pick('ControlOrMeta+p', label);
    await expect(this.page.getByRole('dialog')).toBeHidden();
  }

  async choose(target: Locator, item: string) {
    await target.click({ button: 'right' });
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  /** Opens a picker by its keys, and takes the best match for a text. */
  async pick(keys: string, text: string, confirm = 'Enter') {
    await this.page.keyboard.press(keys);
    await this.page.getByRole('combobox').fill(text);
    await expect(this.page.getByRole('option').first()).toBeVisible();
    await this.page.keyboard.press(confirm);
  }

  /** The file as it is on disk, or undefined; asked until the expectation holds. */
  expectFile(path: string) {
    const file = join(this.user.folder, path);
    return expect.poll(() => (existsSync(file) ? readFileSync(file, 'utf8') : undefined));
  }

  /** Cuts off saving alone, and returns how to mend it. */
  async blockSaves() {
    await this.page.route('**/api/notes/**', (route) =>
      route.request().method() === 'PUT' ? route.abort() : route.continue(),
    );
    return () => this.page.unroute('**/api/notes/**');
  }

  async drop(target: Locator, files: Record<string, Buffer>) {
    const entries = Object.entries(files).map(([name, bytes]) => ({ name, bytes: [...bytes] }));
    const dataTransfer = await this.page.evaluateHandle((dropped) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of dropped) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, entries);
    const box = await target.boundingBox();
    await target.dispatchEvent('drop', { dataTransfer, clientX: box?.x, clientY: box?.y });
  }
}

export const test = base.extend<{ start(files?: Files, note?: string): Promise<App> }>({
  start: ({ page, context, server }, use) =>
    use(async (files, note) => {
      const app = new App(page, await server.user(files));
      // Lending the browser this cookie spares each test a second link and a page load.
      const person = await app.user.person();
      const cookies = person.headers.Cookie.split('; ').map((cookie) => cookie.split(/=(.*)/));
      await context.addCookies(
        cookies.map(([name, value]) => ({ name, value, url: server.url, httpOnly: true })),
      );
      await expect.poll(() => person.ok('GET', '/api/index/health')).toMatchObject({ indexing: false });
      // A new page renews its cookie, and reads everything again when its stream opens. Neither may fall within a test.
      const starting = Promise.all(['me', 'events'].map((route) => page.waitForResponse(`**/api/${route}`)));
      if (note) await app.open(note);
      else {
        await page.goto('/');
        await expect(page.getByRole('main')).toBeVisible();
      }
      await starting;
      return app;
    }),
});

export { expect };
