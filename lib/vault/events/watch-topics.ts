import { createHash } from 'node:crypto';
import type { Caller } from '../../access/caller';
import { log } from '../../log';
import { foldName, isInside } from '../../markdown/paths';
import type { VaultEvent } from '../../shapes/vault';
import type { Scope } from '../../store/contract/common-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultStore } from '../../store/contract/vault-store';
import type { Services } from '../core/services';
import { PROMPT_FOLDER } from '../prompts/definition';
import { followChanges } from './follow-changes';

/** Long enough to take a burst of changes as one. */
const LEAST_DELAY_MS = 30;
/** Wait this many times as long as the last check took, which bounds the cost of watching a large vault. */
const REST_FACTOR = 20;
const EVERYTHING = Number.MAX_SAFE_INTEGER;

type ChangeEvent = Extract<VaultEvent, { type: 'change' }>;

/** Something in a vault that can be watched. */
export interface Topic {
  mayFollowFrom(event: ChangeEvent): boolean;
  /** A value that changes whenever the topic does. */
  state(vault: VaultStore, scope: Scope): Promise<unknown>;
}

/** Whether the event is about this path, something below it or a folder above it. */
function touches({ path, old_path }: ChangeEvent, watched: string): boolean {
  const key = foldName(watched);
  return [path, old_path ?? path]
    .map(foldName)
    .some((changed) => changed === key || isInside(key, changed) || isInside(changed, key));
}

export const FILE_LIST: Topic = {
  mayFollowFrom: ({ action }) => action !== 'update',
  state: (vault, scope) => vault.index.paths(scope),
};

export const PROMPT_LIST: Topic = {
  mayFollowFrom: (event) => touches(event, PROMPT_FOLDER),
  state: async (vault, scope) =>
    (await vault.prompts.notesBelow(PROMPT_FOLDER, scope)).map((note) => [
      note.path,
      note.version,
      ...note.labels,
    ]),
};

export const TAG_LIST: Topic = {
  mayFollowFrom: ({ kind }) => kind !== 'attachment',
  state: (vault, scope) => vault.index.tags({ scope, limit: EVERYTHING }),
};

export function tagTopic(tag: string): Topic {
  return {
    ...TAG_LIST,
    state: (vault, scope) => vault.index.notes({ tag, order: 'path' }, { scope, limit: EVERYTHING }),
  };
}

/** The path must be one that the caller may read. */
export function fileTopic(path: VaultPath): Topic {
  return {
    mayFollowFrom: (event) => touches(event, path),
    state: async (vault) => (await vault.find(path))?.version ?? null,
  };
}

interface Watched {
  topic: Topic;
  digest: string;
  onChange(): void;
}

export interface TopicWatch {
  /** Returns a function that stops watching the topic. */
  add(topic: Topic, onChange: () => void): Promise<() => void>;
  stop(): void;
}

/**
 * Reports a topic when it changes in the caller's view. States are compared, because the event for a bulk change
 * names no paths, and a token must not learn of changes outside its folders.
 */
export async function watchTopics(
  services: Services,
  caller: Caller,
  onEnd: () => void,
): Promise<TopicWatch> {
  const watched = new Set<Watched>();
  const suspects = new Set<Watched>();
  let timer: NodeJS.Timeout | undefined;
  let delay = LEAST_DELAY_MS;
  let turn: Promise<unknown> = Promise.resolve();

  /** One at a time, so that an older state never overwrites a newer one. */
  function inTurn<T>(work: (vault: VaultStore) => Promise<T>): Promise<T> {
    const result = turn.then(async () => {
      const { vault, release } = await services.vaults.lease(caller.vaultId);
      return work(vault).finally(release);
    });
    turn = result.catch(() => undefined);
    return result;
  }

  async function digestOf(vault: VaultStore, topic: Topic): Promise<string> {
    const state = JSON.stringify(await topic.state(vault, caller.folders));
    return createHash('sha1').update(state).digest('base64');
  }

  async function look(vault: VaultStore): Promise<void> {
    const [entries, started] = [[...suspects], performance.now()];
    suspects.clear();
    timer = undefined;
    for (const entry of entries) {
      const before = entry.digest;
      entry.digest = await digestOf(vault, entry.topic);
      if (entry.digest !== before && watched.has(entry)) entry.onChange();
    }
    delay = Math.max(LEAST_DELAY_MS, REST_FACTOR * (performance.now() - started));
  }

  function onEvent(event: VaultEvent): void {
    for (const entry of watched)
      if (event.type !== 'change' || entry.topic.mayFollowFrom(event)) suspects.add(entry);
    if (suspects.size === 0) return;
    timer ??= setTimeout(() => {
      inTurn(look).catch((error: unknown) => log.error({ err: error }, 'A change could not be reported'));
    }, delay).unref();
  }

  function forget(): void {
    clearTimeout(timer);
    watched.clear();
    suspects.clear();
  }

  const following = await followChanges(services, caller, {
    onEvent,
    onEnd() {
      forget();
      onEnd();
    },
  });
  return {
    add: (topic, onChange) =>
      inTurn(async (vault) => {
        const entry = { topic, onChange, digest: '' };
        watched.add(entry);
        const remove = (): void => void watched.delete(entry);
        entry.digest = await digestOf(vault, topic).catch((error: unknown) => {
          remove();
          throw error;
        });
        return remove;
      }),
    stop() {
      forget();
      following.stop();
    },
  };
}
