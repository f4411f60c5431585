import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Caller, personCaller } from '@/lib/access/caller';
import { loadConfig } from '@/lib/config';
import type { Operation } from '@/lib/vault/core/operation';
import { type CallOptions, perform } from '@/lib/vault/core/perform';
import { createServices, type Services } from '@/lib/vault/core/services';
import { type Files, readFiles, temporaryDir, writeFiles } from './files';

/** The operations on real files and SQLite, in this process, with no server in front. */
export class LocalVault {
  readonly data = temporaryDir();
  readonly folder = join(this.data, 'vaults', 'owner');
  readonly owner = personCaller('owner', { kind: 'process' });
  services: Services;

  constructor(
    files: Files = {},
    private readonly settings: Record<string, string> = {},
  ) {
    writeFiles(this.folder, files);
    this.services = this.open();
  }

  static async with(files?: Files, settings?: Record<string, string>) {
    const local = new LocalVault(files, settings);
    await local.indexed();
    return local;
  }

  agent(overrides: Partial<Caller> = {}, name = 'agent'): Caller {
    return { ...this.owner, actor: { kind: 'token', id: name, name }, ...overrides };
  }

  run<Input extends Operation['input'], Output>(
    operation: Operation<Input, Output>,
    input: unknown = {},
    { as = this.owner, ...options }: CallOptions & { as?: Caller } = {},
  ) {
    return perform(this.services, operation, as, input, options);
  }

  async store() {
    const { vault, release } = await this.services.vaults.lease('owner');
    release();
    return vault;
  }

  async indexed() {
    await (await this.store()).indexed('until done');
  }

  files(encoding?: 'latin1') {
    return readFiles(this.folder, encoding);
  }

  /** Closes everything, runs `whileClosed`, and opens it again. */
  async restart(whileClosed?: () => unknown) {
    await this.services.close();
    await whileClosed?.();
    this.services = this.open();
    await this.indexed();
  }

  async dispose() {
    await this.services.close();
    rmSync(this.data, { recursive: true, force: true });
  }

  private open() {
    return createServices(loadConfig({ TEPHRA_DATA: this.data, ...this.settings }), { welcome: false });
  }
}
