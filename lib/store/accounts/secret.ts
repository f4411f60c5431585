import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Config, SettingError } from '../../config';
import { errorCode } from '../disk/disk-errors';
import { stateDirOf } from '../vault/location';

/** The key that signs tokens and cookies: the configured one, or one generated once and stored with mode 600. */
export function loadSecret(config: Config): string {
  if (config.secret) return config.secret;
  const file = join(stateDirOf(config), 'secret');
  if (!existsSync(file)) {
    mkdirSync(stateDirOf(config), { recursive: true, mode: 0o700 });
    const draft = `${file}.${randomUUID()}`;
    writeFileSync(draft, randomBytes(48).toString('base64url'), { mode: 0o600, flush: true });
    try {
      // A hard link is atomic and never overwrites, so two processes that start at once get the same secret.
      linkSync(draft, file);
    } catch (error) {
      const hasNoHardLinks = errorCode(error) !== 'EEXIST';
      if (hasNoHardLinks) writeFileSync(file, readFileSync(draft), { mode: 0o600, flag: 'wx', flush: true });
    } finally {
      rmSync(draft);
    }
  }
  const secret = readFileSync(file, 'utf8').trim();
  if (secret.length < 16)
    throw new SettingError(`${file} is damaged. Restore it, or delete it, which invalidates all tokens.`);
  return secret;
}
