import { onTestFinished } from 'vitest';
import type { Files } from './files';
import { LocalVault } from './local';

/** A vault that lasts as long as the current test. */
export async function openVault(files?: Files, settings?: Record<string, string>) {
  const local = await LocalVault.with(files, settings);
  onTestFinished(() => local.dispose());
  return local;
}
