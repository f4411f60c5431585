import { buffer } from 'node:stream/consumers';
import { crc32, deflateRawSync } from 'node:zlib';
import yauzl from 'yauzl';
import type { Files } from './files';

export interface ZipEntry {
  /** Bytes are written as they are, with no UTF-8 flag. */
  name: string | Uint8Array;
  content?: string | Uint8Array;
  mode?: number;
  /** What the directory claims, where that should be a lie. */
  claims?: { size?: number; checksum?: number; encrypted?: boolean };
}

/** Written out by hand, because libraries refuse to make the faulty zips that people really have. */
export function makeZip(entries: ZipEntry[] | Files) {
  const list: ZipEntry[] = Array.isArray(entries)
    ? entries
    : Object.entries(entries).map(([name, content]) => ({ name, content }));
  const [locals, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const { name, content = '', mode = 0o100644, claims = {} } of list) {
    const [nameBytes, bytes] = [Buffer.from(name), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(20, 0);
    shared.writeUInt16LE((typeof name === 'string' ? 0x800 : 0) | (claims.encrypted ? 1 : 0), 2);
    shared.writeUInt16LE(8, 4);
    shared.writeUInt16LE(((2021 - 1980) << 9) | (6 << 5) | 15, 8);
    shared.writeUInt32LE(claims.checksum ?? crc32(bytes), 10);
    shared.writeUInt32LE(packed.length, 14);
    shared.writeUInt32LE(claims.size ?? bytes.length, 18);
    shared.writeUInt16LE(nameBytes.length, 22);
    const tail = Buffer.alloc(14);
    tail.writeUInt32LE(mode * 0x10000, 6);
    tail.writeUInt32LE(offset, 10);
    directory.push(Buffer.from('PK\x01\x02\x14\x03', 'latin1'), shared, tail, nameBytes);
    locals.push(Buffer.from('PK\x03\x04', 'latin1'), shared, nameBytes, packed);
    offset += 30 + nameBytes.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06', 'latin1');
  end.writeUInt16LE(list.length, 8);
  end.writeUInt16LE(list.length, 10);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...locals, ...directory, end]);
}

/** The files of a zip, in the form that `readFiles` gives. */
export async function unzip(bytes: Uint8Array, encoding: 'utf8' | 'latin1' = 'utf8') {
  const zip = await yauzl.fromBufferPromise(Buffer.from(bytes));
  const files: Record<string, string> = {};
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.endsWith('/')) continue;
    files[entry.fileName] = (await buffer(await zip.openReadStreamPromise(entry))).toString(encoding);
  }
  return files;
}
