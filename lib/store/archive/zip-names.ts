import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import type { Entry } from 'yauzl';

const UNICODE_PATH_FIELD = 0x7075;
/** The name follows the field's version and checksum. */
const UNICODE_PATH_OFFSET = 5;
const DOUBLE_BYTE_CHARSETS = ['GB18030', 'Shift_JIS', 'Big5', 'EUC-KR'];

function nameBytes(entry: Entry): Buffer {
  const unicode = entry.extraFields
    .find(({ id }) => id === UNICODE_PATH_FIELD)
    ?.data.subarray(UNICODE_PATH_OFFSET);
  return unicode?.length && isUtf8(unicode) ? unicode : (entry.fileName as unknown as Buffer);
}

/** Guesses the code page from all names together: they share one, and a larger sample gives a better guess. */
function guessCharset(names: Buffer[]): string {
  const sample = Buffer.concat(names.flatMap((name) => [name, Buffer.from(' ')]));
  // An accented letter stands alone among ASCII ones; in a double-byte code page high bytes come in runs.
  const high = sample.filter((byte) => byte >= 0x80).length;
  const inRuns = sample.filter(
    (byte, at) => byte >= 0x80 && Math.max(sample[at - 1] ?? 0, sample[at + 1] ?? 0) >= 0x80,
  );
  if (inRuns.length < high / 2) return 'CP437';

  const confidence = new Map<string, number>(
    analyse(sample).map(({ name, confidence }) => [name, confidence]),
  );
  const [best] = DOUBLE_BYTE_CHARSETS.filter(
    (charset) => !iconv.decode(sample, charset).includes('\uFFFD'),
  ).sort((a, b) => (confidence.get(b) ?? 0) - (confidence.get(a) ?? 0));
  return best ?? 'CP437';
}

/** Detects UTF-8 from the bytes, because many tools write it without setting the zip's UTF-8 flag. */
export function decodeNames(entries: readonly Entry[]): { entry: Entry; path: string; guessedAs?: string }[] {
  const names = entries.map((entry) => ({ entry, bytes: nameBytes(entry) }));
  const legacy = names.map(({ bytes }) => bytes).filter((bytes) => !isUtf8(bytes));
  const charset = legacy.length > 0 ? guessCharset(legacy) : 'UTF-8';
  return names.map(({ entry, bytes }) => {
    const guessedAs = isUtf8(bytes) ? undefined : charset;
    const name = guessedAs ? iconv.decode(bytes, guessedAs) : bytes.toString();
    // Some Windows tools separate folders with backslashes.
    return { entry, path: name.replaceAll('\\', '/').replace(/^(\.\/)+(?=.)/, ''), guessedAs };
  });
}
