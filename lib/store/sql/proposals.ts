import { randomUUID } from 'node:crypto';
import { TephraError } from '../../errors';
import type { HeldBy, InboxSummary } from '../../shapes/review';
import type { Keyed, Slice } from '../contract/common-types';
import type {
  Decision,
  ProposalDraft,
  ProposalFilter,
  StoredProposal,
  VaultProposals,
} from '../contract/proposal-types';
import type { Author } from '../contract/writer-types';
import type { Database } from './database';
import { withoutNulls } from './rows';

type Row = Omit<StoredProposal, 'actor' | 'edited' | 'folders'> & {
  folders: string | null;
  actorId: string;
  actorName: string;
  edited: number;
};

const PROPOSALS = `SELECT position, id, at, actor_id AS actorId, actor_name AS actorName, run_id AS run, call_id AS call,
  reason, held_by AS heldBy, kind, path, new_path AS newPath, file_id AS fileId, base_hash AS baseHash, hash, status,
  comment, edited, version, last_change AS lastChange, made_by AS madeBy, folders FROM proposals`;

function toProposal({ actorId, actorName, edited, folders, ...rest }: Row): StoredProposal {
  return {
    ...withoutNulls(rest),
    actor: { kind: 'token', id: actorId, name: actorName },
    edited: edited === 1,
    folders: folders === null ? undefined : (JSON.parse(folders) as string[]),
  };
}

export class SqliteProposals implements VaultProposals {
  constructor(private readonly db: Database) {}

  async get(id: string): Promise<StoredProposal | undefined> {
    const row = this.db.get<Row>(`${PROPOSALS} WHERE id = ?`, id);
    return row && toProposal(row);
  }

  async list(
    { status, run, actorId }: ProposalFilter,
    { after, limit }: Omit<Slice, 'scope'>,
  ): Promise<Keyed<StoredProposal>[]> {
    const [beyond, order] = status === 'pending' ? ['>', 'ASC'] : ['<', 'DESC'];
    const rows = this.db.all<Row>(
      `${PROPOSALS} WHERE status = :status AND (:run IS NULL OR run_id = :run) AND (:actor IS NULL OR actor_id = :actor)
         AND (:after IS NULL OR position ${beyond} :after) ORDER BY position ${order} LIMIT :limit`,
      { status, run: run ?? null, actor: actorId ?? null, after: after ? Number(after[0]) : null, limit },
    );
    return rows.map((row) => ({ row: toProposal(row), key: [row.position] }));
  }

  async pendingIn(run: string): Promise<number> {
    const sql = "SELECT count(*) AS count FROM proposals WHERE status = 'pending' AND run_id = ?";
    return this.db.get<{ count: number }>(sql, run)?.count ?? 0;
  }

  async summary(): Promise<InboxSummary> {
    const braked = this.db.all<InboxSummary['braked'][number]>(
      `SELECT run_id, actor_name AS actor, count(*) AS count FROM proposals
       WHERE status = 'pending' AND held_by = 'brake' GROUP BY run_id ORDER BY min(position)`,
    );
    return { pending_count: this.pendingCount(), braked };
  }

  pendingCount(): number {
    const sql = "SELECT count(*) AS count FROM proposals WHERE status = 'pending'";
    return this.db.get<{ count: number }>(sql)?.count ?? 0;
  }

  add(
    {
      kind,
      path,
      newPath,
      fileId,
      madeBy,
      folders,
      baseHash,
      hash,
    }: ProposalDraft & Pick<StoredProposal, 'baseHash' | 'hash'>,
    { actor, run, call, reason }: Author,
    heldBy: HeldBy,
  ): string {
    const id = randomUUID();
    const values = [
      id,
      Date.now(),
      actor.id,
      actor.name,
      run,
      call,
      reason,
      heldBy,
      kind,
      path,
      newPath,
      fileId,
      baseHash,
      hash,
      madeBy,
      folders && JSON.stringify(folders),
    ];
    this.db.run(
      `INSERT INTO proposals (id, at, actor_id, actor_name, run_id, call_id, reason, held_by, kind, path, new_path,
         file_id, base_hash, hash, made_by, folders, last_change)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, (SELECT coalesce(max(id), 0) FROM changes))`,
      ...values.map((value) => value ?? null),
    );
    return id;
  }

  assertPending(id: string): void {
    const { status } = this.db.get<{ status: string }>('SELECT status FROM proposals WHERE id = ?', id) ?? {};
    if (status === 'pending') return;
    throw new TephraError('version_conflict', `This proposal has already been ${status ?? 'removed'}.`, {
      status,
    });
  }

  decide({ id, status, comment, edited = false, version }: Decision): void {
    this.assertPending(id);
    this.db.run(
      'UPDATE proposals SET status = ?, decided = ?, comment = ?, edited = ?, version = ? WHERE id = ?',
      ...[status, Date.now(), comment ?? null, Number(edited), version ?? null, id],
    );
  }

  /** Links the pending proposals that build on this one to the file that it created. */
  attach(id: string, fileId: number): void {
    const sql = `UPDATE proposals SET file_id = ?
      WHERE status = 'pending' AND made_by = (SELECT position FROM proposals WHERE id = ?)`;
    this.db.run(sql, fileId, id);
  }
}
