import type { Database } from '../sql/database';
import type { Consent, OAuthClient, OAuthStore, Ticket } from './oauth-store';

export class SqliteOAuth implements OAuthStore {
  constructor(private readonly db: Database) {}

  async addClient(client: OAuthClient, expires: number): Promise<void> {
    await this.db.transactionWhenFree(() => {
      this.db.run('DELETE FROM oauth_clients WHERE expires <= ?', Date.now());
      this.db.run(
        `INSERT INTO oauth_clients (id, name, redirect_uris, secret_hash, expires)
         VALUES (:id, :name, :redirectUris, :secretHash, :expires)
         ON CONFLICT DO UPDATE SET name = :name, redirect_uris = :redirectUris,
           expires = iif(expires IS NULL, NULL, :expires)`,
        { ...client, redirectUris: JSON.stringify(client.redirectUris), expires },
      );
    });
  }

  async removeClient(id: string): Promise<void> {
    await this.db.runWhenFree('DELETE FROM oauth_clients WHERE id = ?', id);
  }

  async keepClient(id: string): Promise<void> {
    await this.db.runWhenFree('UPDATE oauth_clients SET expires = NULL WHERE id = ?', id);
  }

  async client(id: string): Promise<OAuthClient | undefined> {
    const row = this.db.get<Omit<OAuthClient, 'redirectUris'> & { redirectUris: string }>(
      'SELECT id, name, redirect_uris AS redirectUris, secret_hash AS secretHash FROM oauth_clients WHERE id = ?',
      id,
    );
    return row && { ...row, redirectUris: JSON.parse(row.redirectUris) as string[] };
  }

  async addTicket(ticket: Ticket): Promise<void> {
    await this.db.transactionWhenFree(() => {
      this.db.run('DELETE FROM oauth_tickets WHERE expires <= ?', Date.now());
      this.db.run(
        `INSERT INTO oauth_tickets (hash, user_id, grant_id, client_id, resource, consent, expires, used)
         VALUES (:hash, :userId, :grantId, :clientId, :resource, :consent, :expires, :used)`,
        { ...ticket, consent: ticket.consent ? JSON.stringify(ticket.consent) : null },
      );
    });
  }

  async ticket(hash: string): Promise<Ticket | undefined> {
    const row = this.db.get<Omit<Ticket, 'consent'> & { consent: string | null }>(
      `SELECT hash, user_id AS userId, grant_id AS grantId, client_id AS clientId, resource, consent, expires, used
       FROM oauth_tickets WHERE hash = ? AND expires > ?`,
      hash,
      Date.now(),
    );
    return (
      row && { ...row, consent: row.consent === null ? undefined : (JSON.parse(row.consent) as Consent) }
    );
  }

  async useTicket(hash: string, leewayMs: number): Promise<boolean> {
    const sql = `UPDATE oauth_tickets SET used = coalesce(used, :now)
      WHERE hash = :hash AND (used IS NULL OR (:leewayMs > 0 AND used > :now - :leewayMs))`;
    return (await this.db.runWhenFree(sql, { hash, now: Date.now(), leewayMs })).changes > 0;
  }
}
