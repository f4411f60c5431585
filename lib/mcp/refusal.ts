import { ProtocolError, ProtocolErrorCode } from '@modelcontextprotocol/server';
import { ERROR_STATUS } from '../errors';
import { toRefusal } from '../http/responses';
import { fitText } from '../vault/core/paging';

/** Room for the code and the braces. */
const FRAME_BYTES = 100;

/** A tool's error: the same JSON as the REST API gives, without its details if they would exceed the limit. */
export function refusalText(error: unknown, maxBytes: number): string {
  const refusal = toRefusal(error);
  const whole = JSON.stringify(refusal);
  if (Buffer.byteLength(whole) <= maxBytes) return whole;
  return JSON.stringify({ error: refusal.code, message: fitText(refusal.message, maxBytes - FRAME_BYTES) });
}

/** Only tools have `isError`. Other requests fail as JSON-RPC errors, with our code in their data. */
export function refuseRequest(error: unknown, about: Record<string, unknown> = {}): never {
  const { code, message, details } = toRefusal(error);
  const isOurFault = ERROR_STATUS[code] >= 500 || code === 'rate_limited';
  const number = isOurFault ? ProtocolErrorCode.InternalError : ProtocolErrorCode.InvalidParams;
  throw new ProtocolError(number, message, { error: code, ...details, ...about });
}
