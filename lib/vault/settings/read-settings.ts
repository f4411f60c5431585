import type * as z from 'zod';
import { decodeNote } from '../../markdown/encoding';
import { abbreviate, lineNumberAt } from '../../markdown/text';
import type { SettingsWarning } from '../../shapes/vault';
import type { VaultPath } from '../../store/contract/vault-path';
import { errorCode } from '../../store/disk/disk-errors';
import { isRecord } from '../core/arguments';
import type { Context } from '../core/operation';

const MOST_BYTES = 1024 * 1024;

/** One of Obsidian's settings files. Whatever cannot be read has its default, and a warning. */
export class SettingsFile {
  readonly warnings: SettingsWarning[] = [];
  private values: Record<string, unknown> = {};

  constructor(private readonly path: VaultPath) {}

  /** A file that is not there means the defaults, as it does in Obsidian. */
  async load({ vault }: Pick<Context, 'vault'>): Promise<this> {
    let bytes: Uint8Array | undefined;
    try {
      bytes = await vault.raw.read(this.path, MOST_BYTES);
      if (!bytes && (await vault.raw.isInTheWay(this.path)))
        this.refuse('is larger than 1 MiB, or is a folder or behind a symbolic link');
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EIO', 'ELOOP'].includes(errorCode(error) ?? '')) throw error;
      this.refuse('could not be read (check its owner and mode)');
    }
    if (bytes) this.parse(decodeNote(bytes).text);
    return this;
  }

  /** Obsidian writes `null` or nothing for a setting that was never made. */
  get<T>(key: string, schema: z.ZodType<T>, fallback: T): T {
    const value = this.values[key];
    if (value === undefined || value === null) return fallback;
    const parsed = schema.safeParse(value);
    if (!parsed.success)
      this.warn(`"${key}" cannot be ${abbreviate(JSON.stringify(value))}, so its default is used.`);
    return parsed.success ? parsed.data : fallback;
  }

  warn(problem: string): void {
    this.warnings.push({
      code: 'invalid_setting',
      path: this.path,
      message: `In "${this.path}", ${problem}`,
    });
  }

  private parse(text: string): void {
    try {
      const values: unknown = JSON.parse(text);
      if (isRecord(values)) this.values = values;
      else this.refuse('does not hold a JSON object');
    } catch (error) {
      const [, position] = /at position (\d+)/.exec(String(error)) ?? [];
      const place = position ? ` at line ${lineNumberAt(text, Number(position))}` : '';
      this.refuse(text.trim() === '' ? 'is empty' : `is not valid JSON${place}`);
    }
  }

  private refuse(problem: string): void {
    const message = `"${this.path}" ${problem}, so the default settings are used. Correct or remove it.`;
    this.warnings.push({ code: 'unreadable_settings', path: this.path, message });
  }
}

export function settingsFile(name: 'app' | 'daily-notes' | 'templates' | 'types'): SettingsFile {
  return new SettingsFile(`.obsidian/${name}.json` as VaultPath);
}
