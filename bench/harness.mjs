import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

const TEPHRA = fileURLToPath(new URL('../bin/tephra.mjs', import.meta.url));
const PEER = '@bitbonsai/mcpvault';
const PEER_VERSION = '0.16.0';
const ENV = { ...process.env, TEPHRA_RATE_LIMIT: '0' };

process.setMaxListeners(0);
export const scratch = mkdtempSync(join(tmpdir(), 'tephra-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
/** Servers log every request, as they do in use. */
const LOG = openSync(join(scratch, 'servers.log'), 'a');

export function describeMachine() {
  return `${cpus().length} × ${cpus()[0].model}; Node ${process.versions.node}; load ${loadavg()[0].toFixed(1)}`;
}

/** A real MCP client. A refusal is thrown, so that no failure is ever timed as an answer. */
async function connect(transport) {
  const client = new Client({ name: 'bench', version: '1' });
  await client.connect(transport);
  await client.listTools();
  async function call(name, args) {
    const result = await client.callTool({ name, arguments: args }, undefined, { timeout: 600_000 });
    if (result.isError) throw new Error(`${name} failed: ${result.content[0].text}`);
    return result.structuredContent;
  }
  return { call, ping: () => client.ping(), close: () => client.close() };
}

function overStdio(args) {
  return connect(new StdioClientTransport({ command: process.execPath, args, env: ENV }));
}

export async function startPeer(vault) {
  const folder = mkdtempSync(join(scratch, 'peer-'));
  const install = ['install', '--prefix', folder, '--ignore-scripts', '--silent', `${PEER}@${PEER_VERSION}`];
  execFileSync('npm', install, { shell: process.platform === 'win32' });
  cpSync(vault, join(folder, 'vault'), { recursive: true });
  const peer = await overStdio([join(folder, 'node_modules', PEER, 'dist/server.js'), join(folder, 'vault')]);
  return { ...peer, textArgument: 'content' };
}

/** The production build on a data folder of its own. */
export class Tephra {
  data = mkdtempSync(join(scratch, 'data-'));

  /** `vault` is copied in as that of the user `local`. */
  constructor(vault) {
    if (vault) cpSync(vault, this.folderOf('local'), { recursive: true });
  }

  folderOf(user) {
    const folder = join(this.data, 'vaults', user);
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  async cli(...args) {
    const { stdout } = await promisify(execFile)(process.execPath, [TEPHRA, ...args, '--data', this.data], {
      env: ENV,
    });
    return stdout.trim();
  }

  token(user = 'local') {
    return this.cli('token', '--user', user);
  }

  async start(port = '0') {
    const args = [TEPHRA, 'serve', '--data', this.data, '--port', port];
    const child = (this.child = spawn(process.execPath, args, {
      env: ENV,
      stdio: ['ignore', 'pipe', LOG],
    }));
    process.on('exit', () => child.kill());
    this.link = await new Promise((resolve, reject) => {
      child.stdout.on('data', (text) => /\S+\/login\?token=\S+/.exec(text)?.forEach(resolve));
      child.on('exit', () => reject(new Error('The server did not start.')));
    });
    this.url = new URL(this.link).origin;
    return this;
  }

  async stop() {
    if (this.child?.kill()) await once(this.child, 'exit');
  }

  async fetch(token, path, init) {
    const response = await fetch(this.url + path, { ...init, headers: { Authorization: `Bearer ${token}` } });
    if (!response.ok) throw new Error(`${path} failed: ${await response.text()}`);
    return response;
  }

  async indexed(token) {
    while ((await (await this.fetch(token, '/api/index/health')).json()).indexing) await sleep(100);
  }

  overHttp(token) {
    const requestInit = { headers: { Authorization: `Bearer ${token}` } };
    return connect(new StreamableHTTPClientTransport(new URL('/api/mcp', this.url), { requestInit }));
  }

  overStdio() {
    return overStdio([TEPHRA, 'mcp', '--data', this.data]);
  }

  /** Starts, waits for the index, and connects an agent. */
  async ready() {
    const token = await this.token();
    await this.start();
    await this.indexed(token);
    return this.overHttp(token);
  }

  /** Resident megabytes, worker threads included. Only Linux tells the peak. */
  memory() {
    const now = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.child.pid)])) / 1024;
    const status = `/proc/${this.child.pid}/status`;
    return {
      now,
      peak: existsSync(status) ? /VmHWM:\s+(\d+)/.exec(readFileSync(status, 'utf8'))[1] / 1024 : now,
    };
  }
}
