/** Reads and writes notes in any encoding. For the server only, since the code page tables are large. */
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import type { Warning } from '../shapes/notes';

export interface NoteEncoding {
  charset: string;
  bom: boolean;
}

export interface DecodedNote {
  text: string;
  encoding: NoteEncoding;
  warnings: Warning[];
}

const UTF_8: NoteEncoding = { charset: 'utf-8', bom: false };
const WESTERN = 'windows-1252';
const SAMPLE_BYTES = 32 * 1024;

/** UTF-32LE comes before UTF-16LE, whose mark it starts with. */
const BYTE_ORDER_MARKS: [charset: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** Files labelled with these ISO sets nearly always use the Windows superset's quotes and dashes. */
const SUPERSETS: Record<string, string> = { 'iso-8859-1': WESTERN, 'iso-8859-9': 'windows-1254' };

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function decodeNote(bytes: Uint8Array): DecodedNote {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  const content = marked ? bytes.subarray(marked[1].length) : bytes;
  const charset = marked?.[0] ?? unmarkedUtf16(content) ?? 'utf-8';
  const encoding = { charset, bom: marked !== undefined };
  if (charset !== 'utf-8') {
    return { text: decode(content, charset), encoding, warnings: marked ? [] : [guessed(charset)] };
  }
  const text = utf8.decode(content);
  if (!text.includes('\ufffd') || isValidUtf8(content, text)) return { text, encoding, warnings: [] };
  if (marked || isMostlyUtf8(text)) return { text, encoding, warnings: [DAMAGED] };
  const codePage = guessCodePage(content);
  return {
    text: decode(content, codePage),
    encoding: { charset: codePage, bom: false },
    warnings: [guessed(codePage)],
  };
}

/** Keeps the encoding if the bytes would read back as the same text, and otherwise writes UTF-8. */
export function encodeNote(text: string, encoding: NoteEncoding = UTF_8): Uint8Array {
  const marked = encoding.bom ? `\ufeff${text}` : text;
  if (encoding.charset !== 'utf-8' && iconv.encodingExists(encoding.charset)) {
    const bytes = iconv.encode(marked, encoding.charset, { addBOM: false });
    if (decodeNote(bytes).text === text) return bytes;
  }
  // Without a byte-order mark, such text would lose its first character or be read as UTF-16.
  const needsMark = !encoding.bom && (text.startsWith('\ufeff') || text.includes('\0'));
  const bytes = new TextEncoder().encode(marked);
  return needsMark && decodeNote(bytes).text !== text ? new TextEncoder().encode(`\ufeff${text}`) : bytes;
}

function decode(bytes: Uint8Array, charset: string): string {
  return iconv.decode(bytes, charset, { stripBOM: false });
}

/**
 * Detects UTF-16 without a byte-order mark: its ASCII characters put zero bytes at only even or only odd
 * offsets.
 */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 1024);
  if (bytes.length % 2 !== 0 || !sample.includes(0)) return undefined;
  const zerosAt = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  const enough = Math.max(2, sample.length / 20);
  if (odd >= enough && odd > even * 4) return 'utf-16le';
  return even >= enough && even > odd * 4 ? 'utf-16be' : undefined;
}

/** Tells a replacement character that the file really holds from one that decoding put in. */
function isValidUtf8(bytes: Uint8Array, decoded: string): boolean {
  const again = new TextEncoder().encode(decoded);
  return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]);
}

/** A few broken bytes among well-formed sequences mean damage, not another code page. */
function isMostlyUtf8(text: string): boolean {
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  const whole = text.match(/[\u0080-\ufffc]/g)?.length ?? 0;
  return whole >= broken * 2;
}

function guessCodePage(bytes: Uint8Array): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 1024);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  // Lone accented letters between ASCII ones are Latin text, whatever else the bytes could spell.
  const isHigh = (at: number): boolean => (sample[at] ?? 0) > 0x7f;
  const high = sample.filter((_, at) => isHigh(at)).length;
  const inRuns = sample.filter((_, at) => isHigh(at) && isHigh(at + 1) && isHigh(at + 2)).length;
  const latin = inRuns * 10 < high;
  const guesses = analyse(sample)
    .map(({ name, confidence }) => ({
      charset: SUPERSETS[name.toLowerCase()] ?? name.toLowerCase(),
      confidence,
    }))
    .filter(({ charset }) => !/^(utf|ascii)/.test(charset) && iconv.encodingExists(charset))
    .filter(({ charset, confidence }) => !latin || confidence > 50 || /8859-2|125[0247]/.test(charset))
    .filter(({ charset }) => !decode(bytes, charset).includes('\ufffd'));
  const best = guesses[0];
  // A short note gives the detector little to go on, and Western text is by far the likeliest,
  // unless reading it so would put signs such as ³ inside words.
  const western = guesses.find(({ charset }) => charset === WESTERN)?.confidence ?? 0;
  const margin = high < 8 && !/\p{L}[£¹³¿º¼¾]|[£¹³¼¾]\p{L}/u.test(decode(sample, WESTERN)) ? 100 : 10;
  return !best || (latin && best.confidence < western + margin) ? WESTERN : best.charset;
}

function guessed(charset: string): Warning {
  return {
    code: 'encoding_guessed',
    message: `This file is not UTF-8 and was read as ${charset}. If it looks wrong, save it as UTF-8.`,
  };
}

const DAMAGED: Warning = {
  code: 'invalid_encoding',
  message: 'Some bytes of this file are not valid UTF-8 and show as \ufffd. An edit saves them that way.',
};
