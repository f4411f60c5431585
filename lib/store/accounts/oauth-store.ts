import type { AccessLevel } from '../../shapes/account';

export interface OAuthClient {
  id: string;
  name: string;
  redirectUris: string[];
  /** Null for a public client. */
  secretHash: string | null;
}

/** What a person approved on the consent page. It becomes a grant when its code is redeemed. */
export interface Consent {
  clientName: string;
  redirectUri: string;
  codeChallenge: string;
  access: AccessLevel;
  folders: string[];
}

/** A single-use secret: an authorization code or a refresh token. */
export interface Ticket {
  hash: string;
  userId: string;
  grantId: string;
  clientId: string;
  resource: string;
  /** Set for authorization codes only. */
  consent?: Consent;
  expires: number;
  used: number | null;
}

export interface OAuthStore {
  /** Adds or replaces a client. It is deleted at `expires`, unless `keepClient` has been called for it. */
  addClient(client: OAuthClient, expires: number): Promise<void>;
  removeClient(id: string): Promise<void>;
  keepClient(id: string): Promise<void>;
  client(id: string): Promise<OAuthClient | undefined>;

  addTicket(ticket: Ticket): Promise<void>;
  /** Returns a ticket that has not expired, even if it has been used. */
  ticket(hash: string): Promise<Ticket | undefined>;
  /** True if this is its first use, or the first was less than `leewayMs` ago. */
  useTicket(hash: string, leewayMs: number): Promise<boolean>;
}
