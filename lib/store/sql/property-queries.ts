import type { Keyed, Slice } from '../contract/common-types';
import type { PropertyUse, ValueUse } from '../contract/index-types';
import type { Database } from './database';
import { exclusionParameters, inScope, NOT_EXCLUDED, scopeParameter } from './scope';

/** A longer name or value is not worth suggesting, and would not fit in a cursor. */
const MOST_CHARACTERS = 200;

const PROPERTIES = 'files f JOIN note_details d ON d.file_id = f.id, json_each(d.metadata) p';
const SEEN = `f.deleted = 0 AND ${inScope('f.path_key')} AND ${NOT_EXCLUDED}`;
const DAY = '[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]';
const TYPE = `CASE
  WHEN p.type = 'array' THEN 'list'
  WHEN p.type IN ('integer', 'real') THEN 'number'
  WHEN p.type IN ('true', 'false') THEN 'checkbox'
  WHEN p.type != 'text' OR p.value = '' THEN NULL
  WHEN p.value GLOB '${DAY}' THEN 'date'
  WHEN p.value GLOB '${DAY}T[0-2][0-9]:[0-5][0-9]*' THEN 'datetime'
  ELSE 'text' END`;

function parametersOf({ scope, excluded, after, limit }: Slice): Record<string, string | number | null> {
  return { scope: scopeParameter(scope), ...exclusionParameters(excluded), after: after?.[0] ?? '', limit };
}

export function propertyUses(db: Database, slice: Slice): Keyed<PropertyUse>[] {
  // With max(), SQLite takes `kind` from the commonest type that is not blank.
  return db
    .all<{ name: string; kind: PropertyUse['type'] | null; count: number }>(
      `SELECT name, kind, sum(uses) AS count, max(iif(kind IS NULL, 0, uses)) FROM (
         SELECT p.key AS name, ${TYPE} AS kind, count(*) AS uses FROM ${PROPERTIES}
         WHERE ${SEEN} AND p.key > :after AND length(p.key) <= ${MOST_CHARACTERS} GROUP BY 1, 2)
       GROUP BY name ORDER BY name LIMIT :limit`,
      parametersOf(slice),
    )
    .map(({ name, kind, count }) => ({ row: { name, ...(kind && { type: kind }), count }, key: [name] }));
}

export function valueUses(db: Database, name: string, slice: Slice): Keyed<ValueUse>[] {
  return db
    .all<ValueUse>(
      `SELECT v.value AS value, count(DISTINCT f.id) AS count
       FROM ${PROPERTIES}, json_each(iif(p.type = 'array', p.value, json_array(p.value))) v
       WHERE ${SEEN} AND p.key = :name AND p.type != 'object' AND v.type = 'text' AND v.value > :after
         AND length(v.value) <= ${MOST_CHARACTERS}
       GROUP BY 1 ORDER BY 1 LIMIT :limit`,
      { ...parametersOf(slice), name },
    )
    .map((row) => ({ row, key: [row.value] }));
}
