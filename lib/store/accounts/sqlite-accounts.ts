import { join } from 'node:path';
import { ACCOUNT_MIGRATIONS } from '../../../db';
import type { Config } from '../../config';
import { Database } from '../sql/database';
import { stateDirOf } from '../vault/location';
import type { AccountStore, Profile, StoredToken, User } from './account-store';
import { SqliteOAuth } from './sqlite-oauth';

type UserRow = Omit<User, 'profile'> & { profile: string | null };
type TokenRow = Omit<StoredToken, 'folders' | 'policy' | 'link' | 'client'> & {
  folders: string;
  policy: string | null;
  link: number;
  client: string | null;
};

const USERS = 'SELECT id, name, created, issuer, subject, profile, disabled FROM users';
const TOKENS = `SELECT id, user_id AS userId, name, access, folders, policy, link, client, created, expires,
  last_used AS lastUsed FROM tokens WHERE revoked IS NULL`;

function toUser(row: UserRow): User {
  return { ...row, profile: row.profile === null ? null : (JSON.parse(row.profile) as Profile) };
}

function toToken(row: TokenRow): StoredToken {
  const policy = row.policy === null ? undefined : (JSON.parse(row.policy) as StoredToken['policy']);
  const client = row.client === null ? undefined : (JSON.parse(row.client) as StoredToken['client']);
  return { ...row, folders: JSON.parse(row.folders) as string[], policy, link: row.link === 1, client };
}

export class SqliteAccounts implements AccountStore {
  readonly oauth: SqliteOAuth;
  private readonly db: Database;

  constructor(config: Config) {
    this.db = new Database(join(stateDirOf(config), 'accounts.db'), ACCOUNT_MIGRATIONS);
    this.oauth = new SqliteOAuth(this.db);
  }

  async ensureUser(id: string, name: string, account?: { issuer: string; subject: string }): Promise<User> {
    await this.db.runWhenFree(
      `INSERT OR IGNORE INTO users (id, name, created, issuer, subject)
       VALUES (:id, :name, :created, :issuer, :subject)`,
      { id, name, created: Date.now(), issuer: account?.issuer ?? null, subject: account?.subject ?? null },
    );
    return (await this.user(id)) as User;
  }

  async user(id: string): Promise<User | undefined> {
    const row = this.db.get<UserRow>(`${USERS} WHERE id = ?`, id);
    return row && toUser(row);
  }

  async users(): Promise<User[]> {
    return this.db.all<UserRow>(`${USERS} ORDER BY id`).map(toUser);
  }

  async describeUser(id: string, name: string, profile: Profile): Promise<void> {
    await this.db.runWhenFree(
      'UPDATE users SET name = ?, profile = ? WHERE id = ?',
      name,
      JSON.stringify(profile),
      id,
    );
  }

  async setAlias(id: string, alias: string): Promise<void> {
    await this.db.transactionWhenFree(() => {
      this.db.run(
        'UPDATE users SET alias = NULL WHERE alias = ? AND issuer = (SELECT issuer FROM users WHERE id = ?)',
        alias,
        id,
      );
      this.db.run('UPDATE users SET alias = ? WHERE id = ?', alias, id);
    });
  }

  async userByAlias(issuer: string, alias: string): Promise<User | undefined> {
    const row = this.db.get<UserRow>(`${USERS} WHERE issuer = ? AND alias = ?`, issuer, alias);
    return row && toUser(row);
  }

  async lastActiveUser(): Promise<string | undefined> {
    return this.db.get<{ user_id: string }>(
      `SELECT user_id, last_used AS at FROM tokens WHERE last_used IS NOT NULL
       UNION ALL SELECT user_id, created FROM browser_sessions ORDER BY at DESC LIMIT 1`,
    )?.user_id;
  }

  async setDisabled(id: string, disabled: boolean): Promise<void> {
    await this.db.runWhenFree('UPDATE users SET disabled = ? WHERE id = ?', disabled ? Date.now() : null, id);
  }

  async removeUser(id: string): Promise<void> {
    await this.db.runWhenFree('DELETE FROM users WHERE id = ?', id);
  }

  async addToken(token: StoredToken): Promise<void> {
    await this.db.runWhenFree(
      `INSERT INTO tokens (id, user_id, name, access, folders, policy, link, client, created, expires, last_used)
       VALUES (:id, :userId, :name, :access, :folders, :policy, :link, :client, :created, :expires, :lastUsed)`,
      {
        ...token,
        folders: JSON.stringify(token.folders),
        policy: token.policy ? JSON.stringify(token.policy) : null,
        link: Number(token.link),
        client: token.client ? JSON.stringify(token.client) : null,
      },
    );
  }

  async token(id: string): Promise<StoredToken | undefined> {
    const row = this.db.get<TokenRow>(`${TOKENS} AND id = ?`, id);
    return row && toToken(row);
  }

  async tokensOf(userId: string): Promise<StoredToken[]> {
    return this.db.all<TokenRow>(`${TOKENS} AND user_id = ? ORDER BY rowid DESC`, userId).map(toToken);
  }

  async markTokenUsed(id: string, at: number): Promise<void> {
    await this.db.runWhenFree('UPDATE tokens SET last_used = ? WHERE id = ?', at, id);
  }

  async extendToken(id: string, expires: number): Promise<void> {
    await this.db.runWhenFree('UPDATE tokens SET expires = ? WHERE id = ?', expires, id);
  }

  async revokeToken(userId: string, id: string): Promise<boolean> {
    const sql = 'UPDATE tokens SET revoked = ? WHERE id = ? AND user_id = ? AND revoked IS NULL';
    return (await this.db.runWhenFree(sql, Date.now(), id, userId)).changes > 0;
  }

  async addSignInLink(hash: string, userId: string, expires: number): Promise<void> {
    await this.db.transactionWhenFree(() => {
      this.db.run('DELETE FROM sign_in_links WHERE expires <= ?', Date.now());
      this.db.run(
        'INSERT INTO sign_in_links (hash, user_id, expires) VALUES (?, ?, ?)',
        hash,
        userId,
        expires,
      );
    });
  }

  async takeSignInLink(hash: string): Promise<string | undefined> {
    const sql = 'DELETE FROM sign_in_links WHERE hash = ? AND expires > ? RETURNING user_id';
    return this.db.transactionWhenFree(
      () => this.db.get<{ user_id: string }>(sql, hash, Date.now())?.user_id,
    );
  }

  async addSession(id: string, userId: string): Promise<void> {
    await this.db.runWhenFree(
      'INSERT INTO browser_sessions (id, user_id, created) VALUES (?, ?, ?)',
      id,
      userId,
      Date.now(),
    );
  }

  async sessionUser(id: string): Promise<User | undefined> {
    const sql = `${USERS} WHERE id = (SELECT user_id FROM browser_sessions WHERE id = ?)`;
    const row = this.db.get<UserRow>(sql, id);
    return row && toUser(row);
  }

  async removeSession(id: string): Promise<void> {
    await this.db.runWhenFree('DELETE FROM browser_sessions WHERE id = ?', id);
  }

  async removeSessionsOf(userId: string): Promise<void> {
    await this.db.transactionWhenFree(() => {
      this.db.run('DELETE FROM browser_sessions WHERE user_id = ?', userId);
      this.db.run('DELETE FROM sign_in_links WHERE user_id = ?', userId);
    });
  }

  async close(): Promise<void> {
    this.db.close();
  }
}
