import type { VaultStore } from '../vault-store';

/** Changes a vault's files as another program would, without telling the store. */
export interface OutsideChanges {
  /** Creates parent folders as needed. */
  write(path: string, text: string): Promise<void>;
  move(from: string, to: string): Promise<void>;
  /** Removes a file or a folder. `''` removes the vault's whole folder. */
  remove(path: string): Promise<void>;
}

export interface TestVault {
  /** Opens another handle on the vault, as another node would. */
  open(): Promise<VaultStore>;
  outside: OutsideChanges;
}

/**
 * Creates an empty vault, which it closes and deletes when the test ends. `settings` are environment variables,
 * such as limits. This is all that a store must provide to run the contract suites.
 */
export type Backend = (settings?: Record<string, string>) => Promise<TestVault>;
