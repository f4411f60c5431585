import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { type Files, temporaryDir, writeFiles } from './files';
import { reservePort } from './ports';
import { User } from './user';

export const TEPHRA = fileURLToPath(new URL('../../bin/tephra.mjs', import.meta.url));

export interface ServerOptions {
  env?: Record<string, string>;
  args?: string[];
  /** Another copy of the command, and whom to run it as. */
  bin?: string;
  as?: { uid?: number; gid?: number; cwd?: string };
}

/** The production build, started as a user starts it, on a data folder of its own. */
export class TestServer {
  url = '';
  /** The sign-in link that it printed. */
  link = '';
  /** All that it has written to standard output and error. */
  output = '';
  private child: ChildProcess | undefined;
  private users = 0;

  constructor(
    readonly options: ServerOptions = {},
    readonly data = temporaryDir(),
  ) {}

  static async start(options?: TestServer['options'], data?: string) {
    const server = new TestServer(options, data);
    await server.start();
    return server;
  }

  get env() {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(TEPHRA_|SPACE_|OAUTH_|OPENID_|PORT$|NODE_ENV$)/.test(name),
    );
    return { ...Object.fromEntries(inherited), TEPHRA_RATE_LIMIT: '0', ...this.options.env } as Record<
      string,
      string
    >;
  }

  get bin() {
    return this.options.bin ?? TEPHRA;
  }

  get pid() {
    return this.child?.pid;
  }

  get exitCode() {
    return this.child?.exitCode;
  }

  get port() {
    return this.url ? new URL(this.url).port : '0';
  }

  /** Starting again after `stop` keeps the port and the data. */
  async start() {
    const wanted = this.url ? this.port : await reservePort();
    const args = [this.bin, 'serve', '--data', this.data, '--port', wanted, ...(this.options.args ?? [])];
    const child = (this.child = spawn(process.execPath, args, { env: this.env, ...this.options.as }));
    let printed = '';
    await new Promise<void>((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.on('data', (chunk) => {
          printed += chunk;
          this.output += chunk;
          const port = /Listening on \S+:(\d+)\n/.exec(printed)?.[1];
          if (!port) return;
          this.url = `http://127.0.0.1:${port}`;
          this.link = /\S+\/login\?token=\S+/.exec(printed)?.[0] ?? '';
          resolve();
        });
      }
      child.on('close', () => reject(new Error(`The server did not start:\n${printed}`)));
    });
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM') {
    const { child } = this;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    child.kill(signal);
    // Unlike 'exit', this comes after the last of its output.
    await once(child, 'close');
  }

  async dispose() {
    await this.stop();
    rmSync(this.data, { recursive: true, force: true });
  }

  /** Runs a subcommand on the same data, and gives its standard output. */
  async cli(...args: string[]) {
    const { stdout } = await promisify(execFile)(process.execPath, [this.bin, ...args, '--data', this.data], {
      env: this.env,
      ...this.options.as,
    });
    return stdout.trim();
  }

  /** A new user. With no files, their vault gets the welcome notes. */
  async user(files?: Files, name = `user${++this.users}`) {
    const folder = join(this.data, 'vaults', name);
    if (files) writeFiles(folder, files);
    return new User(this, name, folder);
  }
}
