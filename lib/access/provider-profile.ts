import * as z from 'zod';
import type { ProviderConfig } from '../config/access';
import { log } from '../log';
import { askProvider, discover } from './discovery';
import type { Claims } from './identity';

const claims = z.record(z.string(), z.unknown());
const gitHubEmails = z.array(z.object({ email: z.string(), verified: z.boolean() }));

export function gitHubApi({ issuer }: ProviderConfig): string {
  return issuer === 'https://github.com' ? 'https://api.github.com' : `${issuer}/api/v3`;
}

export function askAs(accessToken: string | undefined, url: string): Promise<unknown> {
  return askProvider(url, { headers: { Authorization: `Bearer ${accessToken}`, 'User-Agent': 'tephra' } });
}

async function ask(provider: ProviderConfig, profile: Claims, accessToken?: string): Promise<Claims[]> {
  if (provider.id === 'github') {
    const emails = gitHubEmails.parse(await askAs(accessToken, `${gitHubApi(provider)}/user/emails`));
    return emails.map(({ email, verified }) => ({ email, email_verified: verified }));
  }
  const { userinfo_endpoint } = await discover(provider.issuer);
  const info = userinfo_endpoint ? claims.parse(await askAs(accessToken, userinfo_endpoint)) : {};
  return info.sub === profile.sub ? [info] : [];
}

/**
 * Fetches what an ID token or GitHub profile may omit: names, verified emails and organisations. These can only
 * grant entry, so it is safe to go on if the fetch fails.
 */
export function furtherClaims(
  provider: ProviderConfig,
  profile: Claims,
  accessToken?: string,
): Promise<Claims[]> {
  return ask(provider, profile, accessToken).catch((error: unknown) => {
    log.warn({ provider: provider.id, cause: String(error) }, "A user's profile could not be fetched");
    return [];
  });
}
