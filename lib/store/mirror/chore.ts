import { log } from '../../log';

/** A recurring copy job that runs when its source has changed. Runs never overlap. */
export class Chore {
  /** When the current series of failures began. */
  failingSince: number | undefined;
  hasWorked = false;
  private done: string | undefined;
  private running: Promise<void> | undefined;

  constructor(
    private readonly name: string,
    /** A value that changes whenever there may be work. `undefined` forces a run. */
    private readonly signature: () => string | undefined,
    private readonly work: () => Promise<void>,
  ) {}

  /** Starts a run if one is due and none is under way. Never rejects. */
  runIfDue(isForced = false): Promise<void> {
    return (this.running ??= this.run(isForced).finally(() => (this.running = undefined)));
  }

  /** Waits for a run that covers every change made before this call. */
  async catchUp(isForced = false): Promise<void> {
    await this.running;
    await this.runIfDue(isForced);
  }

  async idle(): Promise<void> {
    await this.running;
  }

  private async run(isForced: boolean): Promise<void> {
    try {
      const signature = this.signature();
      if (!isForced && signature !== undefined && signature === this.done) return;
      this.done = undefined;
      await this.work();
      if (this.failingSince) log.info({ part: this.name }, 'The mirror works again');
      [this.done, this.failingSince, this.hasWorked] = [signature, undefined, true];
    } catch (error) {
      if (!this.failingSince) log.error({ part: this.name, err: error }, 'Could not copy to the mirror');
      this.failingSince ??= Date.now();
    }
  }
}
