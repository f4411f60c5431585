/** What accepting a proposal must know of the moment when it was made. */
export default `
ALTER TABLE proposals ADD COLUMN last_change INTEGER NOT NULL DEFAULT 0; -- the newest change in history then
ALTER TABLE proposals ADD COLUMN made_by INTEGER; -- the position of the proposal that creates its file
ALTER TABLE proposals ADD COLUMN folders TEXT;    -- JSON: the token's folders; NULL from before this migration

UPDATE proposals SET last_change = (SELECT coalesce(max(id), 0) FROM changes WHERE at <= proposals.at)
WHERE status = 'pending';

UPDATE proposals SET made_by = (
  SELECT max(position) FROM proposals earlier
  WHERE earlier.position < proposals.position AND earlier.status = 'pending' AND earlier.kind = 'write'
    AND earlier.base_hash IS NULL AND earlier.actor_id = proposals.actor_id AND earlier.path = proposals.path
) WHERE status = 'pending' AND kind = 'write' AND file_id IS NULL AND base_hash IS NOT NULL;
`;
