import { readStored, store } from '../api/storage';

const KEY = 'tephra:return-to';
const VALID_MS = 30 * 60_000;

/** Keeps the address to return to in local storage, since a sign-in link usually opens in another tab. */
export function keepReturnAddress(address: string): void {
  store(KEY, { address, at: Date.now() });
}

export function takeReturnAddress(): URL | undefined {
  const kept = readStored<{ address: string; at: number }>(KEY);
  store(KEY, undefined);
  if (!kept || Date.now() - kept.at > VALID_MS || !URL.canParse(kept.address, location.origin))
    return undefined;
  return new URL(kept.address, location.origin);
}
