import * as z from 'zod';
import { type AccessLevel, accessLevel } from '../shapes/account';
import { onOrOff, type ReadSetting, SettingError, wholeNumber } from './read';

export interface ProviderConfig {
  id: 'huggingface' | 'github' | 'oidc';
  name: string;
  /** For GitHub, the site's address. */
  issuer: string;
  clientId: string;
  clientSecret: string | undefined;
  scopes: string;
  /** The claim that holds an account's stable id. */
  idClaim: string;
}

/** With all three empty, anyone whom a provider signs in may join. */
export interface Admission {
  /** `PROVIDER:NAME` or an email address in lower case, or `PROVIDER:id:ID`. */
  accounts: string[];
  emailDomains: string[];
  organisations: string[];
}

export interface CompanyConfig {
  issuer: string;
  audience: string;
  idClaim: string | undefined;
  access: AccessLevel;
  /** With these, tokens are introspected rather than checked against the issuer's keys. */
  client: { id: string; secret: string } | undefined;
}

export interface AccessConfig {
  providers: ProviderConfig[];
  admission: Admission;
  disabledUsers: string[];
  oauth: {
    accessSeconds: number;
    idleDays: number;
    /** How long a used refresh token still works, for a client's other windows. */
    reuseSeconds: number;
    /** Whether clients are told that a metadata document can take the place of registering. */
    offersDocuments: boolean;
    /** The proxy through which those documents are fetched. */
    proxy: string | undefined;
    registrationsPerHour: number;
    redirectUris: string[];
  };
  company: CompanyConfig | undefined;
}

export const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]'];

/** Whether the address uses https, or stays on this machine. */
export function isSecureAddress({ protocol, hostname }: URL): boolean {
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK_NAMES.includes(hostname));
}

const text = z.string();
const list = text
  .transform((value) => value.split(/[\s,]+/).filter(Boolean))
  .refine((entries) => entries.length > 0, 'must list something, or be left unset');
const lowerCaseList = text.toLowerCase().pipe(list);
const issuer = text
  .refine(
    (value) => /^https?:\/\/[^?#@]+$/i.test(value) && URL.canParse(value),
    'must be an address such as https://login.example.com',
  )
  .transform((value) => value.replace(/\/\.well-known\/openid-configuration$/, ''));

function required(setting: ReadSetting, name: string, because: string): string {
  const value = setting(name, text);
  if (value === undefined) throw new SettingError(`The setting ${name} is needed with ${because}.`);
  return value;
}

function huggingFace(setting: ReadSetting): ProviderConfig | undefined {
  // Other programs also use OAUTH_CLIENT_ID, so this provider is enabled only by OPENID_PROVIDER_URL.
  const address = setting('OPENID_PROVIDER_URL', issuer);
  if (!address) return undefined;
  return {
    id: 'huggingface',
    name: 'Hugging Face',
    issuer: address,
    clientId: required(setting, 'OAUTH_CLIENT_ID', 'OPENID_PROVIDER_URL'),
    clientSecret: setting('OAUTH_CLIENT_SECRET', text),
    // Asking for a scope that the Space has not declared fails the sign-in.
    scopes: [...new Set(['openid', 'profile', ...(setting('OAUTH_SCOPES', list) ?? [])])].join(' '),
    idClaim: 'sub',
  };
}

function gitHub(setting: ReadSetting): ProviderConfig | undefined {
  const [id, secret] = ['TEPHRA_GITHUB_CLIENT_ID', 'TEPHRA_GITHUB_CLIENT_SECRET'];
  if (!setting(id, text) && !setting(secret, text)) return undefined;
  return {
    id: 'github',
    name: 'GitHub',
    issuer: setting('TEPHRA_GITHUB_URL', issuer)?.replace(/\/$/, '') ?? 'https://github.com',
    clientId: required(setting, id, secret),
    clientSecret: required(setting, secret, id),
    scopes: 'read:user user:email',
    idClaim: 'id',
  };
}

function openId(setting: ReadSetting): ProviderConfig | undefined {
  if (setting('TEPHRA_OIDC_CLIENT_ID', text))
    required(setting, 'TEPHRA_OIDC_ISSUER', 'TEPHRA_OIDC_CLIENT_ID');
  const address = setting('TEPHRA_OIDC_ISSUER', issuer);
  if (!address) return undefined;
  const scopes = setting('TEPHRA_OIDC_SCOPES', list) ?? ['profile', 'email'];
  return {
    id: 'oidc',
    name: setting('TEPHRA_OIDC_NAME', text) ?? new URL(address).hostname,
    issuer: address,
    clientId: required(setting, 'TEPHRA_OIDC_CLIENT_ID', 'TEPHRA_OIDC_ISSUER'),
    clientSecret: setting('TEPHRA_OIDC_CLIENT_SECRET', text),
    scopes: [...new Set(['openid', ...scopes])].join(' '),
    idClaim: setting('TEPHRA_OIDC_ID_CLAIM', text) ?? 'sub',
  };
}

function admission(setting: ReadSetting, providers: ProviderConfig[]): Admission {
  function account(entry: string): string {
    const [, provider, id] = /^(huggingface|github|oidc):(id:)?./.exec(entry) ?? [];
    if (id) return entry;
    if (provider || /^[^:@]+@[^:@]+$/.test(entry)) return entry.toLowerCase();
    // A bare name is allowed only with a single provider, since it could belong to different people at two.
    if (providers.length === 1 && /^[^:@]+$/.test(entry)) return `${providers[0]?.id}:${entry.toLowerCase()}`;
    throw new SettingError(
      `The setting TEPHRA_ALLOWED_ACCOUNTS has "${entry}". Write an email address, or huggingface:NAME, github:NAME or oidc:NAME.`,
    );
  }
  const domains = setting('TEPHRA_ALLOWED_EMAIL_DOMAINS', lowerCaseList) ?? [];
  return {
    accounts: (setting('TEPHRA_ALLOWED_ACCOUNTS', list) ?? []).map(account),
    emailDomains: domains.map((domain) => domain.replace(/^@/, '')),
    organisations: setting('TEPHRA_ALLOWED_HF_ORGS', lowerCaseList) ?? [],
  };
}

function company(setting: ReadSetting): CompanyConfig | undefined {
  if (setting('TEPHRA_TOKEN_AUDIENCE', text))
    required(setting, 'TEPHRA_TOKEN_ISSUER', 'TEPHRA_TOKEN_AUDIENCE');
  const address = setting('TEPHRA_TOKEN_ISSUER', issuer);
  if (!address) return undefined;
  const [id, secret] = ['TEPHRA_TOKEN_CLIENT_ID', 'TEPHRA_TOKEN_CLIENT_SECRET'];
  const introspects = setting(id, text) ?? setting(secret, text);
  const level = z.enum(accessLevel.options, 'must be read, propose or write');
  return {
    issuer: address,
    audience: required(setting, 'TEPHRA_TOKEN_AUDIENCE', 'TEPHRA_TOKEN_ISSUER'),
    idClaim: setting('TEPHRA_TOKEN_ID_CLAIM', text),
    access: setting('TEPHRA_TOKEN_ACCESS', level) ?? 'write',
    client: introspects
      ? { id: required(setting, id, secret), secret: required(setting, secret, id) }
      : undefined,
  };
}

export function loadAccessConfig(setting: ReadSetting): AccessConfig {
  const providers = [huggingFace(setting), gitHub(setting), openId(setting)].filter(
    (one) => one !== undefined,
  );
  const addresses = list.refine((all) => all.every((uri) => URL.canParse(uri)), 'must list whole addresses');
  return {
    providers,
    admission: admission(setting, providers),
    disabledUsers: setting('TEPHRA_DISABLED_USERS', lowerCaseList) ?? [],
    oauth: {
      accessSeconds: setting('TEPHRA_OAUTH_ACCESS_SECONDS', wholeNumber(1, 86_400)) ?? 86_400,
      idleDays: setting('TEPHRA_OAUTH_IDLE_DAYS', wholeNumber(1, 3650)) ?? 90,
      reuseSeconds: setting('TEPHRA_OAUTH_REUSE_SECONDS', wholeNumber(0, 86_400)) ?? 3600,
      offersDocuments: setting('TEPHRA_OAUTH_DOCUMENTS', onOrOff) ?? true,
      proxy: setting(
        'TEPHRA_OAUTH_PROXY',
        z.url({ protocol: /^https?$/, error: 'must be an http or https address' }),
      ),
      registrationsPerHour: setting('TEPHRA_OAUTH_REGISTRATIONS', wholeNumber(1)) ?? 60,
      redirectUris: setting('TEPHRA_OAUTH_REDIRECT_URIS', addresses) ?? [],
    },
    company: company(setting),
  };
}
