/** Every pattern is bounded in length, so that a scan takes linear time whatever the text. */

const SECRETS: Record<string, RegExp> = {
  private_key: /-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?-----/,
  cloud_key: /\b(?:(?:AKIA|ASIA)[A-Z0-9]{16}\b|AIza[\w-]{35}|AccountKey=[A-Za-z0-9+/]{40})/,
  api_key:
    /\b(?:sk-(?=[\w-]{0,60}[\dA-Z])[\w-]{20}|[sr]k_(?:live|test)_[A-Za-z0-9]{16}|gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{22}|glpat-[\w-]{20}|xox[abprs]-[A-Za-z0-9-]{10}|hf_[A-Za-z0-9]{30}|npm_[A-Za-z0-9]{36})/,
  access_token: /eyJ(?<![\w-]eyJ)[\w-]{8,400}\.eyJ[\w-]{8}/,
};

const EMAIL = /@(?<=[\w%+-]@)(?:[a-z\d-]{1,63}\.){1,6}(?!(?:png|jpe?g|gif|svg|webp|md)\b)[a-z]{2,24}\b/i;
const SOCIAL_SECURITY = /(?<![\w-])(?!000|666|9)\d{3}-(?!00)\d\d-(?!0000)\d{4}(?![\w-])/;
/** With a country code, or in the North American form with separators. Bare digits are too often something else. */
const PHONE =
  /(?<![\w+/=.-])(?:\+[1-9](?:[ .()-]{0,2}\d){8,14}|(?:1[ .-])?(?:\([2-9]\d\d\) ?|[2-9]\d\d[ .-])\d{3}[ .-]\d{4})(?![\w-]|\.\d)/;
const CARD = /(?<![\w/=-]|\d\.)[2-6]\d{3}(?:\d{9,15}|([ -])\d{4,6}\1\d{4,5}(?:\1\d{4})?)(?![\w-])/g;

function passesLuhn(number: string): boolean {
  const digits = [...number.replace(/\D/g, '')].reverse().map(Number);
  const sum = digits.reduce(
    (total, digit, place) => total + (place % 2 ? ((digit * 2) % 10) + Number(digit > 4) : digit),
    0,
  );
  return digits.length >= 13 && sum % 10 === 0;
}

function hasCardNumber(text: string): boolean {
  for (const [number] of text.matchAll(CARD)) if (passesLuhn(number)) return true;
  return false;
}

/** The kinds of secret and personal data in a text. */
export function findSensitive(text: string): string[] {
  const kinds = Object.keys(SECRETS).filter((kind) => SECRETS[kind]?.test(text));
  if (text.includes('@') && EMAIL.test(text)) kinds.push('email');
  if (!/\d\d/.test(text)) return kinds;
  if (hasCardNumber(text)) kinds.push('card_number');
  if (SOCIAL_SECURITY.test(text)) kinds.push('social_security_number');
  if (PHONE.test(text)) kinds.push('phone');
  return kinds;
}
