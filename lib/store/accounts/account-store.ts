import type { ProviderConfig } from '../../config/access';
import type { AccessLevel, TokenRecord } from '../../shapes/account';
import type { Policy } from '../../shapes/policy';
import type { OAuthStore } from './oauth-store';

/** The facts from a sign-in provider that decide whether someone may join. */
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
  /** When the account was disabled, or null if it is enabled. */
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

  /** Returns the user with this id, ignoring case, and creates one if there is none. */
  ensureUser(id: string, name: string, account?: { issuer: string; subject: string }): Promise<User>;
  user(id: string): Promise<User | undefined>;
  users(): Promise<User[]>;
  describeUser(id: string, name: string, profile: Profile): Promise<void>;
  /** Gives a user the name by which company tokens know them, taking it from any other user of their issuer. */
  setAlias(id: string, alias: string): Promise<void>;
  userByAlias(issuer: string, alias: string): Promise<User | undefined>;
  /** The id of whoever last used a token or signed in. */
  lastActiveUser(): Promise<string | undefined>;
  setDisabled(id: string, disabled: boolean): Promise<void>;
  /** Also removes the user's tokens, grants and sign-ins. */
  removeUser(id: string): Promise<void>;

  addToken(token: StoredToken): Promise<void>;
  /** A token that has not been revoked. */
  token(id: string): Promise<StoredToken | undefined>;
  /** Newest first, without revoked ones. */
  tokensOf(userId: string): Promise<StoredToken[]>;
  markTokenUsed(id: string, at: number): Promise<void>;
  extendToken(id: string, expires: number): Promise<void>;
  /** Returns whether the user had such a token. */
  revokeToken(userId: string, id: string): Promise<boolean>;

  addSignInLink(hash: string, userId: string, expires: number): Promise<void>;
  /** Deletes the link, and returns its user's id if it had not expired. */
  takeSignInLink(hash: string): Promise<string | undefined>;

  addSession(id: string, userId: string): Promise<void>;
  sessionUser(id: string): Promise<User | undefined>;
  removeSession(id: string): Promise<void>;
  /** Also removes the user's unused sign-in links. */
  removeSessionsOf(userId: string): Promise<void>;

  close(): Promise<void>;
}
