import { hasRegex, type Query } from '../../markdown/search/query';
import type { WorkerTask } from '../../workers/pool';
import type { FileEntry, Keyed, Slice } from '../contract/common-types';
import type { Mention, SearchHit } from '../contract/index-types';
import type { Database } from '../sql/database';
import type { VaultLocation } from '../vault/location';
import { openVaultDatabase } from '../vault/rebuild-database';
import { findMentions } from './find-mentions';
import { findNotes } from './find-notes';
import { regexPace, UNHURRIED } from './pace';

interface Request {
  location: VaultLocation;
  slice: Slice;
}

function withDatabase<T>({ stateDir }: VaultLocation, work: (db: Database) => T): T {
  const db = openVaultDatabase(stateDir);
  try {
    return db.snapshot(() => work(db));
  } finally {
    db.close();
  }
}

export const searchTask: WorkerTask<Request & { query: string | Query }, Keyed<SearchHit>[]> = {
  name: 'search',
  lane: 'quick',
  run: async ({ location, query, slice }) => {
    const pace = typeof query !== 'string' && hasRegex(query) ? regexPace(location.limits) : UNHURRIED;
    return withDatabase(location, (db) => findNotes(db, query, slice, pace));
  },
};

export const mentionsTask: WorkerTask<Request & { file: FileEntry }, Keyed<Mention>[]> = {
  name: 'mentions',
  lane: 'quick',
  run: async ({ location, file, slice }) =>
    withDatabase(location, (db) => findMentions(db, file, slice, UNHURRIED)),
};
