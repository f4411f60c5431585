import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { SettingError } from '../../config';
import { log } from '../../log';
import { decodeNote } from '../../markdown/encoding';
import { findSensitive } from './find-sensitive';

/** Gives the kinds of sensitive data in a text. The second argument is Tephra's own scanner, to build on. */
export type Scanner = (text: string, builtIn: typeof findSensitive) => string[] | Promise<string[]>;

/** A failed scan counts as a finding, so strict scanning refuses the call. */
export const SCAN_FAILED = 'scan_failed';

const BYTE_ORDER_MARKS = [0xfffe, 0xfeff];

export function loadScanner(file: string | undefined): Scanner {
  if (!file) return findSensitive;
  if (!existsSync(file)) throw new SettingError('The file in TEPHRA_SCANNER_FILE does not exist.');
  const address = pathToFileURL(file).href;
  return async (text, builtIn) => {
    const module = (await import(/* webpackIgnore: true */ /* turbopackIgnore: true */ address)) as {
      default: Scanner;
    };
    return module.default(text, builtIn);
  };
}

function textOfBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isUtf16 = buffer.length >= 2 && BYTE_ORDER_MARKS.includes(buffer.readUInt16BE());
  if (isUtf16) return decodeNote(bytes).text;
  return buffer.subarray(0, 8192).includes(0) ? '' : buffer.toString('latin1');
}

/** All the text in arguments or a result. A card number may be sent as a number. */
function collectText(value: unknown, texts: string[]): string[] {
  if (typeof value === 'string') texts.push(value);
  else if (typeof value === 'number' && value > 1e14) texts.push(String(value));
  else if (value instanceof Uint8Array) texts.push(textOfBytes(value));
  else if (Array.isArray(value)) for (const item of value) collectText(item, texts);
  else if (value instanceof Object && Object.getPrototypeOf(value) === Object.prototype)
    collectText(Object.entries(value), texts);
  return texts;
}

export async function scanValue(scanner: Scanner, value: unknown): Promise<string[]> {
  const text = collectText(value, []).join('\n');
  if (text === '') return [];
  try {
    return [...new Set(await scanner(text, findSensitive))]
      .slice(0, 20)
      .map((kind) => String(kind).slice(0, 50));
  } catch (error) {
    log.error({ err: error }, 'The scanner failed');
    return [SCAN_FAILED];
  }
}
