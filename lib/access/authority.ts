import type { webcrypto } from 'node:crypto';
import type { Config } from '../config';
import type { AccountStore } from '../store/accounts/account-store';
import { loadSecret } from '../store/accounts/secret';
import { SqliteAccounts } from '../store/accounts/sqlite-accounts';
import { CompanyIssuer } from './company/issuer';
import { ClientDocuments } from './oauth/client-documents';
import { fetchPublicJson } from './oauth/public-fetch';
import { RegistrationLimit } from './oauth/registration-limit';

/** Everything needed to authenticate a caller. */
export interface Authority {
  config: Config;
  accounts: AccountStore;
  secret: string;
  /** The key is imported once, because importing it costs more than checking a token. */
  tokenKey: Promise<webcrypto.CryptoKey>;
  company: CompanyIssuer | undefined;
  clientDocuments: ClientDocuments;
  registrations: RegistrationLimit;
}

export function createAuthority(config: Config): Authority {
  const secret = loadSecret(config);
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  const tokenKey = crypto.subtle.importKey('raw', Buffer.from(secret), algorithm, false, ['sign', 'verify']);
  const { company, oauth } = config.access;
  const accounts = new SqliteAccounts(config);
  return {
    config,
    accounts,
    secret,
    tokenKey,
    company: company && new CompanyIssuer(company),
    clientDocuments: new ClientDocuments(
      (url) => fetchPublicJson(url, { proxy: oauth.proxy }),
      accounts.oauth,
    ),
    registrations: new RegistrationLimit(oauth.registrationsPerHour),
  };
}
