import type { AccessConfig, Admission } from '../config/access';
import type { Profile } from '../store/accounts/account-store';

export function isOpenToAll({ accounts, emailDomains, organisations }: Admission): boolean {
  return accounts.length + emailDomains.length + organisations.length === 0;
}

/** Why a member of an allowed organisation may still be refused, if the settings give a reason. */
export function membershipProblem({ admission, providers }: AccessConfig): string | undefined {
  const scopes = providers.find(({ id }) => id === 'huggingface')?.scopes.split(' ');
  if (admission.organisations.length === 0 || !scopes || scopes.includes('read-memberships'))
    return undefined;
  return 'This server admits members of some Hugging Face organisations, but may not be told who they are: its operator must add read-memberships to hf_oauth_scopes in the Space’s README, or to OAUTH_SCOPES.';
}

/** `toLowerCase` would also turn look-alikes such as the Kelvin sign into plain letters. */
function lower(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** Matching any one rule admits the account. */
export function isAdmitted(rules: Admission, subject: string, profile: Profile): boolean {
  const { provider, userName } = profile;
  const emails = profile.verifiedEmails.map(lower).filter((email) => /^[^:@]+@[^:@]+$/.test(email));
  const names = [`${provider}:id:${subject}`, ...emails];
  // A name with a colon could pose as an id.
  if (userName && !userName.includes(':')) names.push(`${provider}:${lower(userName)}`);
  return (
    isOpenToAll(rules) ||
    names.some((name) => rules.accounts.includes(name)) ||
    emails.some((email) => rules.emailDomains.includes(email.slice(email.indexOf('@') + 1))) ||
    profile.organisations.some((name) => rules.organisations.includes(lower(name)))
  );
}
