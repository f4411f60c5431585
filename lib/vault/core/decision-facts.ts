import { isTephraError } from '../../errors';
import { isNotePath } from '../../markdown/paths';
import { parseVaultPath } from '../../store/contract/vault-path';
import type { Call } from './call';

/**
 * A call's paths as the vault spells them, for the decision point.
 * A rule about `Private/Plan.md` would otherwise miss
 * `./private/plan`, which means the same note.
 */
export async function decisionFacts(
  { lease: { vault, location }, operation }: Call,
  { path, paths, new_path, folder }: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  async function spell(given: unknown): Promise<string | undefined> {
    if (typeof given !== 'string') return undefined;
    try {
      const parsed = parseVaultPath(given.replace(/\/$/, ''), location.limits);
      if (isNotePath(parsed)) return await vault.spell(parsed);
      const note = parseVaultPath(`${parsed}.md`, location.limits);
      if (operation.takesOnlyNotes) return await vault.spell(note);
      const existsAsGiven = (await vault.find(parsed)) ?? (await vault.findFolder(parsed));
      return await vault.spell(!existsAsGiven && (await vault.find(note)) ? note : parsed);
    } catch (error) {
      // The operation refuses such a path itself.
      if (isTephraError(error, 'invalid_path')) return given;
      throw error;
    }
  }
  return {
    path: await spell(path),
    paths: Array.isArray(paths) ? await Promise.all(paths.map(spell)) : undefined,
    new_path: await spell(new_path),
    folder: await spell(folder),
  };
}
