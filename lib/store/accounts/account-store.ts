import type { ProviderConfig } from '../../config/access';
import type { AccessLevel, TokenRecord } from '../../shapes/account';
import type { Policy } from '../../shapes/policy';
import type { OAuthStore } from './oauth-store';

/** What the rules for joining ask about. */
export interface Profile {
  provider: ProviderConfig['id'];
  userName: string | undefined;
  verifiedEmails: string[];
  organisations: string[];
}

export interface User {
  id: string;
  name: string;
  created: number;
  /** The provider and its id for the account. Null for a user made on the command line. */
  issuer: string | null;
  subject: string | null;
  /** As of their last sign-in. */
  profile: Profile | null;
  /** Since when. */
  disabled: number | null;
}

export interface StoredToken {
  id: string;
  userId: string;
  name: string;
  access: AccessLevel;
  folders: string[];
  policy?: Policy;
  link: boolean;
  client?: TokenRecord['client'];
  created: number;
  expires: number;
  lastUsed: number | null;
}

export interface AccountStore {
  readonly oauth: OAuthStore;

  /** The user with this id, in any case, who is made if there is none. */
  ensureUser(id: string, name: string, account?: { issuer: string; subject: string }): Promise<User>;
  user(id: string): Promise<User | undefined>;
  users(): Promise<User[]>;
  describeUser(id: string, name: string, profile: Profile): Promise<void>;
  /** The id of whoever last used a token or signed in. */
  lastActiveUser(): Promise<string | undefined>;
  setDisabled(id: string, disabled: boolean): Promise<void>;
  /** With their tokens, grants and sign-ins. */
  removeUser(id: string): Promise<void>;

  addToken(token: StoredToken): Promise<void>;
  /** A token that has not been revoked. */
  token(id: string): Promise<StoredToken | undefined>;
  /** Newest first, without revoked ones. */
  tokensOf(userId: string): Promise<StoredToken[]>;
  markTokenUsed(id: string, at: number): Promise<void>;
  extendToken(id: string, expires: number): Promise<void>;
  /** Tells whether the user had such a token. */
  revokeToken(userId: string, id: string): Promise<boolean>;

  addSignInLink(hash: string, userId: string, expires: number): Promise<void>;
  /** Uses the link up, and gives its user's id if it was still good. */
  takeSignInLink(hash: string): Promise<string | undefined>;

  addSession(id: string, userId: string): Promise<void>;
  sessionUser(id: string): Promise<User | undefined>;
  removeSession(id: string): Promise<void>;
  /** Their unused sign-in links too. */
  removeSessionsOf(userId: string): Promise<void>;

  close(): Promise<void>;
}
