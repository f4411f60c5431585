import type { AccessLevel } from '../../shapes/account';

export interface OAuthClient {
  id: string;
  name: string;
  redirectUris: string[];
  /** Null for a public client. */
  secretHash: string | null;
}

/** What a person allowed. It becomes a grant when its code is redeemed. */
export interface Consent {
  clientName: string;
  redirectUri: string;
  codeChallenge: string;
  access: AccessLevel;
  folders: string[];
}

/** An authorization code or a refresh token: a secret that is good once. */
export interface Ticket {
  hash: string;
  userId: string;
  grantId: string;
  clientId: string;
  resource: string;
  /** Only a code has one. */
  consent?: Consent;
  expires: number;
  used: number | null;
}

export interface OAuthStore {
  /** It is forgotten at `expires`, unless `keepClient` is called before. */
  addClient(client: OAuthClient, expires: number): Promise<void>;
  keepClient(id: string): Promise<void>;
  client(id: string): Promise<OAuthClient | undefined>;

  addTicket(ticket: Ticket): Promise<void>;
  /** Used or not, until it expires. */
  ticket(hash: string): Promise<Ticket | undefined>;
  /** True if this is its first use, or the first was less than `leewayMs` ago. */
  useTicket(hash: string, leewayMs: number): Promise<boolean>;
}
