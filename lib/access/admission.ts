import { log } from '../log';
import type { User } from '../store/accounts/account-store';
import { isActive } from './account-status';
import type { Authority } from './authority';
import { type Identity, userIdOf } from './identity';
import { isAdmitted, membershipProblem } from './join-rules';

/** Finds the user for an identity. Creates them on their first visit, and updates their name from the provider. */
export async function admit(
  { accounts, config }: Authority,
  identity: Identity,
): Promise<User | 'uninvited' | 'disabled'> {
  const { provider, issuer, subject, name, userName, verifiedEmails, organisations } = identity;
  const profile = { provider, userName, verifiedEmails, organisations };
  const id = userIdOf(identity);
  if (!isAdmitted(config.access.admission, subject, profile)) {
    const hint = provider === 'huggingface' ? membershipProblem(config.access) : undefined;
    log.info(
      { provider, subject, name, organisations, hint },
      'Someone who is not allowed to join was refused',
    );
    return 'uninvited';
  }
  const user = { ...(await accounts.ensureUser(id, name, { issuer, subject })), name, profile };
  if (!isActive(config, user)) return 'disabled';
  await accounts.describeUser(id, name, profile);
  log.info({ user: id, provider, name }, 'A user signed in');
  return user;
}
