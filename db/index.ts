import accounts001 from './accounts/001-users-and-tokens';
import accounts002 from './accounts/002-token-policy';
import accounts003 from './accounts/003-providers-and-oauth';
import accounts004 from './accounts/004-user-alias';
import activity001 from './activity/001-runs-and-calls';
import vault001 from './vault/001-files-and-history';
import vault002 from './vault/002-note-index';
import vault003 from './vault/003-search';
import vault004 from './vault/004-version-labels';
import vault005 from './vault/005-undo-and-review';
import vault006 from './vault/006-proposal-context';
import vault007 from './vault/007-leave-out-node-modules';

// A database's `user_version` counts the migrations it has had. Append only: never edit a released one.
export const ACCOUNT_MIGRATIONS: readonly string[] = [accounts001, accounts002, accounts003, accounts004];
export const ACTIVITY_MIGRATIONS: readonly string[] = [activity001];
export const VAULT_MIGRATIONS: readonly string[] = [
  vault001,
  vault002,
  vault003,
  vault004,
  vault005,
  vault006,
  vault007,
];
