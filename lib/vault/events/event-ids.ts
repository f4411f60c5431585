import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import type { Caller } from '../../access/caller';

const CIPHER = 'aes-256-gcm';
const [SALT_BYTES, NUMBER_BYTES] = [12, 8];

export interface EventIds {
  write(id: number): string;
  /** Returns NaN for an id that `write` did not produce. */
  read(text: string): number;
}

/**
 * Encrypts event ids for a token limited to folders. Gaps in plain numbers would reveal changes in other
 * folders.
 */
export function eventIdsFor(secret: string, { folders, vaultId }: Caller): EventIds {
  if (folders.length === 0) return { write: String, read: Number };
  const key = Buffer.from(hkdfSync('sha256', secret, vaultId, 'event ids', 32));
  return {
    write(id) {
      const [salt, number] = [randomBytes(SALT_BYTES), Buffer.alloc(NUMBER_BYTES)];
      number.writeDoubleBE(id);
      const cipher = createCipheriv(CIPHER, key, salt);
      const sealed = [cipher.update(number), cipher.final()];
      return Buffer.concat([salt, ...sealed, cipher.getAuthTag()]).toString('hex');
    },
    read(text) {
      const [bytes, tagAt] = [Buffer.from(text, 'hex'), SALT_BYTES + NUMBER_BYTES];
      try {
        const cipher = createDecipheriv(CIPHER, key, bytes.subarray(0, SALT_BYTES), { authTagLength: 16 });
        cipher.setAuthTag(bytes.subarray(tagAt));
        return Buffer.concat([
          cipher.update(bytes.subarray(SALT_BYTES, tagAt)),
          cipher.final(),
        ]).readDoubleBE();
      } catch {
        return NaN;
      }
    },
  };
}
