import type { AccessLevel } from '../../shapes/account';
import type { Policy } from '../../shapes/policy';

export interface User {
  id: string;
  name: string;
  created: number;
}

export interface StoredToken {
  id: string;
  userId: string;
  name: string;
  access: AccessLevel;
  folders: string[];
  policy?: Policy;
  created: number;
  expires: number;
  lastUsed: number | null;
}

export interface AccountStore {
  /** The user with this id, in any case, who is made if there is none. */
  ensureUser(id: string, name: string): Promise<User>;
  user(id: string): Promise<User | undefined>;
  users(): Promise<User[]>;

  addToken(token: StoredToken): Promise<void>;
  /** A token that has not been revoked. */
  token(id: string): Promise<StoredToken | undefined>;
  /** Newest first, without revoked ones. */
  tokensOf(userId: string): Promise<StoredToken[]>;
  markTokenUsed(id: string, at: number): Promise<void>;
  /** Tells whether the user had such a token. */
  revokeToken(userId: string, id: string): Promise<boolean>;

  addSignInLink(hash: string, userId: string, expires: number): Promise<void>;
  /** Uses the link up, and gives its user's id if it was still good. */
  takeSignInLink(hash: string): Promise<string | undefined>;

  addSession(id: string, userId: string): Promise<void>;
  sessionUser(id: string): Promise<User | undefined>;
  removeSession(id: string): Promise<void>;

  close(): Promise<void>;
}
