import type { VaultEvent } from '../../shapes/vault';

export interface NumberedEvent {
  id: number;
  event: VaultEvent;
}

export interface VaultEvents {
  /** Delivers every event after the id `after`, from any process, until the returned function is called. */
  subscribe(
    listener: (event: NumberedEvent) => void,
    after?: number,
  ): Promise<{ last: number; stop(): void }>;
}
