import type { Caller } from '../../access/caller';
import type { ImportReport } from '../../shapes/vault';
import { spool } from '../../store/archive/spool';
import type { TaskControls } from '../../store/contract/common-types';
import { parseArguments } from '../core/arguments';
import type { Via } from '../core/call';
import { perform } from '../core/perform';
import type { Services } from '../core/services';
import { importOptions, importVault } from './import-vault';

/** Takes in an uploaded zip, and gives the function that imports it and then discards it. */
export async function receiveUpload(
  services: Services,
  caller: Caller,
  rawOptions: unknown,
  chunks: AsyncIterable<Uint8Array>,
  via: Via,
): Promise<(onProgress?: TaskControls['onProgress']) => Promise<ImportReport>> {
  const options = parseArguments(importOptions, rawOptions);
  const { file, discard } = await spool(services.config, chunks);
  return (onProgress) =>
    perform(services, importVault, caller, { ...options, source: file }, { onProgress, via }).finally(
      discard,
    );
}
