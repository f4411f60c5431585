import type { Admission } from '../config-access';
import { log } from '../log';
import type { User } from '../store/accounts/account-store';
import type { Authority } from './authority';
import { type Identity, userIdOf } from './identity';
import { isActive } from './standing';

export function isOpenToAll({ accounts, emailDomains, organisations }: Admission): boolean {
  return accounts.length + emailDomains.length + organisations.length === 0;
}

/** `toLowerCase` would also turn look-alikes such as the Kelvin sign into plain letters. */
function lower(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Any one rule is enough. */
export function isAdmitted(rules: Admission, identity: Identity): boolean {
  const { provider, subject, userName } = identity;
  const emails = identity.verifiedEmails.map(lower).filter((email) => /^[^:@]+@[^:@]+$/.test(email));
  const names = [`${provider}:id:${subject}`, ...emails];
  // A name with a colon could pose as an id.
  if (userName && !userName.includes(':')) names.push(`${provider}:${lower(userName)}`);
  return (
    isOpenToAll(rules) ||
    names.some((name) => rules.accounts.includes(name)) ||
    emails.some((email) => rules.emailDomains.includes(email.slice(email.indexOf('@') + 1))) ||
    identity.organisations.some((name) => rules.organisations.includes(lower(name)))
  );
}

/** The user behind an identity, who is made at their first visit and renamed when their provider says so. */
export async function admit(
  { accounts, config }: Authority,
  identity: Identity,
): Promise<User | 'uninvited' | 'disabled'> {
  const { provider, issuer, subject, name } = identity;
  const id = userIdOf(identity);
  if (!isAdmitted(config.access.admission, identity)) {
    log.info({ provider, subject, name }, 'Someone who is not allowed to join was refused');
    return 'uninvited';
  }
  const user = await accounts.ensureUser(id, name, { issuer, subject });
  if (!isActive(config, user)) return 'disabled';
  if (user.name !== name) await accounts.renameUser(id, name);
  log.info({ user: id, provider, name }, 'A user signed in');
  return { ...user, name };
}
