import { PassThrough } from 'node:stream';
import type { JSONRPCMessage } from '@modelcontextprotocol/server';
import { StdioServerTransport } from '@modelcontextprotocol/server/stdio';
import { loosenMessage } from './loosen';
import { asRequestId, type Glance, glanceAt } from './messages';

/**
 * The SDK's stdio transport, changed to answer every request before it closes. The original drops unanswered
 * calls at the end of input, which breaks scripts that pipe requests in.
 */
export class StdioWire extends StdioServerTransport {
  readonly closed: Promise<void>;
  private readonly input: PassThrough;
  private readonly unanswered = new Set<Glance['id']>();
  private hasInputEnded = false;

  constructor(maxBufferSize: number) {
    const input = new PassThrough();
    super(input, process.stdout, { maxBufferSize });
    this.input = input;
    this.closed = new Promise((resolve) => input.once('close', resolve));
  }

  /** Call it once `onmessage` is set. `prepare` runs first for each message, in order. */
  read(prepare?: (message: Glance) => Promise<void> | undefined): void {
    const deliver = this.onmessage;
    let turn = Promise.resolve();
    this.onmessage = (message) => {
      const glance = glanceAt(message);
      // A subscription is never answered.
      if (glance.id !== undefined && glance.method && glance.method !== 'subscriptions/listen')
        this.unanswered.add(glance.id);
      if (glance.method === 'notifications/cancelled') this.settle(asRequestId(glance.params.requestId));
      turn = turn
        .then(() => prepare?.(glance))
        .catch((error: unknown) => this.onerror?.(error as Error))
        .then(() => deliver?.(loosenMessage(message) as JSONRPCMessage));
    };
    process.stdin.pipe(this.input, { end: false });
    process.stdin.once('end', () => {
      // Ends a last line that has no line break, and waits for it to be read.
      this.input.write('\n', () =>
        setImmediate(() => {
          this.hasInputEnded = true;
          this.settle(undefined);
        }),
      );
    });
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await super.send(message);
    if (!('method' in message)) this.settle(message.id);
  }

  override async close(): Promise<void> {
    await super.close();
    process.stdin.destroy();
    this.input.destroy();
  }

  private settle(id: Glance['id']): void {
    this.unanswered.delete(id);
    if (this.hasInputEnded && this.unanswered.size === 0) void this.close();
  }
}
