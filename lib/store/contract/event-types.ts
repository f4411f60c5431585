import type { VaultEvent } from '../../shapes/vault';

export interface NumberedEvent {
  id: number;
  event: VaultEvent;
}

export interface VaultEvents {
  /**
   * Delivers every event after the id `after`, from any process, until `stop` is called. Without `after`,
   * delivers new events only. If it cannot resume from `after`, it sends a `refresh` event first.
   */
  subscribe(
    listener: (event: NumberedEvent) => void,
    after?: number,
  ): Promise<{ last: number; stop(): void }>;
}
