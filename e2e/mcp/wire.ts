import { Api, type User } from '../support/user';
import { type Grant, MODERN, tokenFor } from './clients';

export const INITIALIZE = {
  protocolVersion: '2025-11-25',
  capabilities: {},
  clientInfo: { name: 'script', version: '1' },
};

/** A script that speaks the protocol by itself, for what the clients hide. */
export class Wire extends Api {
  tokenId = '';

  static async for(user: User, grant?: Grant) {
    const { token, id } = await tokenFor(user, grant);
    const headers = { Authorization: `Bearer ${token}`, Accept: 'application/json, text/event-stream' };
    return Object.assign(new Wire(user.server.url, headers), { tokenId: id });
  }

  post(method: string, params: object = {}, headers?: Record<string, string>) {
    return this.request('POST', '/api/mcp', { json: { jsonrpc: '2.0', id: 1, method, params }, headers });
  }

  /** The same in protocol 2026-07-28. The answer may be a stream that does not end. */
  postModern(method: string, params: Record<string, unknown> = {}) {
    const _meta = {
      'io.modelcontextprotocol/protocolVersion': MODERN,
      'io.modelcontextprotocol/clientCapabilities': {},
      'io.modelcontextprotocol/clientInfo': INITIALIZE.clientInfo,
      progressToken: 1,
    };
    const named = params.name ? { 'Mcp-Name': String(params.name) } : undefined;
    return this.fetch('POST', '/api/mcp', {
      json: { jsonrpc: '2.0', id: 1, method, params: { ...params, _meta } },
      headers: { 'Mcp-Protocol-Version': MODERN, 'Mcp-Method': method, ...named },
    });
  }

  /** The headers that name a new session. */
  async session() {
    const { headers } = await this.post('initialize', INITIALIZE);
    return {
      'Mcp-Session-Id': headers.get('mcp-session-id') ?? '',
      'Mcp-Protocol-Version': INITIALIZE.protocolVersion,
    };
  }

  async stream(headers: Record<string, string>) {
    const response = await this.fetch('GET', '/api/mcp', { headers });
    const reader = (response.body as ReadableStream<BufferSource>)
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let text = '';
    const ended = (async () => {
      for (let chunk; !(chunk = await reader.read()).done;) text += chunk.value;
    })();
    return { ended, text: () => text, close: () => reader.cancel() };
  }
}
