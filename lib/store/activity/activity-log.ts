import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { ACTIVITY_MIGRATIONS } from '../../../db';
import { log } from '../../log';
import { foldName, withoutNoteExtension } from '../../markdown/paths';
import type { CallDetail, Undone } from '../../shapes/activity';
import type {
  CallEntry,
  CallKey,
  RunFilter,
  StoredCall,
  StoredRun,
  VaultActivity,
} from '../contract/activity-types';
import type { Actor, Keyed, Slice } from '../contract/common-types';
import { isDamage } from '../disk/disk-errors';
import { Database, type Parameters, untilFree } from '../sql/database';
import { findDamage } from '../sql/database-files';
import { withoutNulls } from '../sql/rows';
import { salvageDatabase } from '../sql/salvage';

const RUN_GAP_MS = 15 * 60_000;
const FLUSH_DELAY_MS = 100;

type RunRow = Omit<StoredRun, 'actor' | 'undoes'> &
  Omit<Actor, 'id'> & { position: number; actorId: string; undoes: string | null };
type CallRow = Omit<StoredCall, 'detail'> & { detail: string };

const RUNS = `SELECT rowid AS position, id, actor_kind AS kind, actor_id AS actorId, actor_name AS name, started, ended,
  call_count AS callCount, error_count AS errorCount, undoes FROM runs`;

/**
 * The id of the call that this one retries: the tool's previous call, if that failed on the same path or was
 * given a bad path or input.
 */
const RETRY_OF = `SELECT iif(p.error IS NOT NULL AND (p.path IS c.path OR p.error IN ('not_found', 'invalid_path', 'invalid_input')), p.id, NULL)
  FROM calls p WHERE p.run_id = c.run_id AND p.id BETWEEN c.id - 200 AND c.id - 1 AND p.tool = c.tool ORDER BY p.id DESC LIMIT 1`;

function noteKey(path: string): string {
  return foldName(withoutNoteExtension(path));
}

function toRun({ position: _, kind, actorId, name, undoes, ...rest }: RunRow): StoredRun {
  const actor = { kind, id: actorId, name };
  return { ...rest, actor, undoes: undoes === null ? undefined : (JSON.parse(undoes) as Undone) };
}

/** Keeps the rows of a damaged log that can still be read, because undoing a run needs its record. */
export function salvageActivity(file: string): void {
  salvageDatabase(file, ACTIVITY_MIGRATIONS);
}

export class ActivityLog implements VaultActivity {
  private opened: Database | undefined;
  /** Buffered writes. They are flushed with the next read or write, or after a short delay. */
  private readonly waiting: (() => void)[] = [];
  private readonly flushing = setTimeout(() => this.flush(), FLUSH_DELAY_MS).unref();
  private readonly file: string;

  constructor(stateDir: string) {
    this.file = join(stateDir, 'activity.db');
  }

  private get db(): Database {
    return (this.opened ??= new Database(this.file, ACTIVITY_MIGRATIONS, 'NORMAL'));
  }

  note(actor: Actor, entry: CallEntry): void {
    this.writeSoon(() => this.insert(actor, entry));
  }

  async add(actor: Actor, entry: CallEntry, undoes?: Undone): Promise<CallKey> {
    return untilFree(() => this.writeIfFree(() => this.insert(actor, entry, undoes)));
  }

  async finish({ run, call }: CallKey, entry: CallEntry): Promise<void> {
    const { path = null, outcome, error = null, detail } = entry;
    this.writeSoon(() => {
      const sql = 'UPDATE calls SET path = ?, outcome = ?, error = ?, detail = ? WHERE id = ?';
      this.db.run(sql, path, outcome, error, JSON.stringify(detail), call);
      this.tally(run, entry, 0);
    });
  }

  async runs(
    { actor, note, outcome }: RunFilter,
    { after, limit }: Omit<Slice, 'scope'>,
  ): Promise<Keyed<StoredRun>[]> {
    const rows = this.all<RunRow>(
      `${RUNS} WHERE rowid < :before AND (:actor IS NULL OR :actor IN (actor_id, actor_name))
         AND (:note IS NULL OR id IN (SELECT value FROM json_each(:changers))
           OR EXISTS (SELECT 1 FROM run_notes WHERE run_id = runs.id AND key = :note))
         AND (:outcome IS NULL OR EXISTS (SELECT 1 FROM calls WHERE run_id = runs.id AND outcome = :outcome))
       ORDER BY rowid DESC LIMIT :limit`,
      {
        before: Number(after?.[0] ?? Number.MAX_SAFE_INTEGER),
        actor: actor ?? null,
        note: note ? noteKey(note.path) : null,
        changers: JSON.stringify(note?.runs ?? []),
        outcome: outcome ?? null,
        limit,
      },
    );
    return rows.map((row) => ({ row: toRun(row), key: [row.position] }));
  }

  async run(id: string): Promise<StoredRun | undefined> {
    const [row] = this.all<RunRow>(`${RUNS} WHERE id = ?`, id);
    return row && toRun(row);
  }

  async actors(): Promise<{ id: string; name: string }[]> {
    return this.all('SELECT actor_id AS id, actor_name AS name FROM runs GROUP BY actor_id ORDER BY name');
  }

  async calls(run: string, { after, limit }: Omit<Slice, 'scope'>): Promise<Keyed<StoredCall>[]> {
    const sql = `SELECT id, at, tool, path, outcome, error, repeats, detail, (${RETRY_OF}) AS retryOf
      FROM calls c WHERE run_id = ? AND id > ? ORDER BY id LIMIT ?`;
    return this.all<CallRow>(sql, run, Number(after?.[0] ?? 0), limit).map((row) => ({
      row: { ...withoutNulls(row), detail: JSON.parse(row.detail) as CallDetail },
      key: [row.id],
    }));
  }

  /**
   * Deletes old read-only calls. Calls that may have changed something are kept, so that their runs can be
   * undone.
   */
  async forgetReadsBefore(time: number): Promise<void> {
    const forget = (): void => {
      this.db.run('DELETE FROM calls WHERE at < ? AND NOT may_change', time);
      this.db.run('DELETE FROM runs WHERE NOT EXISTS (SELECT 1 FROM calls WHERE run_id = runs.id)');
      this.db.run('DELETE FROM run_notes WHERE run_id NOT IN (SELECT id FROM runs)');
    };
    await untilFree(() => this.writeIfFree(forget));
  }

  async close(): Promise<void> {
    await untilFree(() => (this.flush() ? { result: undefined } : undefined));
    clearTimeout(this.flushing);
    this.opened?.close();
  }

  private writeIfFree<T>(work: () => T): { result: T } | undefined {
    const written = this.retryingAfterDamage(() =>
      this.db.transactionIfFree(() => {
        for (const earlier of this.waiting) earlier();
        return work();
      }),
    );
    if (written) this.waiting.length = 0;
    return written;
  }

  private writeSoon(work: () => void): void {
    if (this.waiting.push(work) === 1) this.flushing.refresh();
  }

  private all<Row>(sql: string, ...parameters: Parameters): Row[] {
    this.flush();
    return this.retryingAfterDamage(() => this.db.all<Row>(sql, ...parameters));
  }

  /** Runs `work`. If the log is damaged, salvages it at once and retries: no other database depends on it. */
  private retryingAfterDamage<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.opened?.close();
      this.opened = undefined;
      // Another process may have replaced it already.
      if (findDamage(this.file)) salvageActivity(this.file);
      log.error({ err: error }, 'A damaged activity log was set aside');
      return work();
    }
  }

  /** Writes the buffer, and returns whether it is now empty. If another connection is writing, schedules a retry. */
  private flush(): boolean {
    try {
      if (this.waiting.length > 0 && !this.writeIfFree(() => undefined)) this.flushing.refresh();
    } catch (error) {
      this.waiting.length = 0;
      log.error({ err: error }, 'Calls could not be recorded');
    }
    return this.waiting.length === 0;
  }

  private insert(actor: Actor, entry: CallEntry, undoes?: Undone): CallKey {
    const { at, tool, path = null, mayChange, outcome, error = null, detail } = entry;
    const run = (undoes ? undefined : this.currentRun(actor, at)) ?? this.startRun(actor, at, undoes);
    this.tally(run, entry, 1);
    const repeated = error === 'rate_limited' ? this.countRepeat(run, tool) : undefined;
    if (repeated) return { run, call: repeated };
    const { id } = this.db.run(
      'INSERT INTO calls (run_id, at, tool, path, may_change, outcome, error, detail) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      ...[run, at, tool, path, Number(mayChange), outcome, error, JSON.stringify(detail)],
    );
    return { run, call: id };
  }

  private currentRun(actor: Actor, at: number): string | undefined {
    const sql =
      'SELECT id, ended FROM runs WHERE actor_id = ? AND actor_kind = ? ORDER BY started DESC LIMIT 1';
    const last = this.db.get<{ id: string; ended: number }>(sql, actor.id, actor.kind);
    return last && at - last.ended < RUN_GAP_MS ? last.id : undefined;
  }

  private startRun({ kind, id: actorId, name }: Actor, at: number, undoes?: Undone): string {
    const id = randomUUID();
    this.db.run(
      'INSERT INTO runs (id, actor_kind, actor_id, actor_name, started, ended, undoes) VALUES (?, ?, ?, ?, ?, ?, ?)',
      ...[id, kind, actorId, name, at, at, undoes ? JSON.stringify(undoes) : null],
    );
    return id;
  }

  private tally(run: string, { at, path, error, detail }: CallEntry, calls: number): void {
    this.db.run(
      'UPDATE runs SET ended = max(ended, ?), call_count = call_count + ?, error_count = error_count + ? WHERE id = ?',
      ...[at + Math.round(detail.duration_ms), calls, Number(error !== undefined), run],
    );
    for (const named of new Set([path, detail.new_path, ...(detail.read ?? [])])) {
      if (named) this.db.run('INSERT OR IGNORE INTO run_notes VALUES (?, ?)', run, noteKey(named));
    }
  }

  /** Counts repeated rate-limit errors on one row, so that a client that ignores its limit cannot fill the disk. */
  private countRepeat(run: string, tool: string): number | undefined {
    return this.db.get<{ id: number }>(
      `UPDATE calls SET repeats = repeats + 1 WHERE id = (
         SELECT id FROM (SELECT * FROM calls WHERE run_id = ? ORDER BY id DESC LIMIT 20)
         WHERE tool = ? AND error = 'rate_limited' LIMIT 1
       ) RETURNING id`,
      run,
      tool,
    )?.id;
  }
}
