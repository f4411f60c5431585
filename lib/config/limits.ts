import { type ReadSetting, wholeNumber } from './read';

const KIB = 1024;
const MIB = KIB * KIB;
const GIB = KIB * MIB;

export const LEAST_RESULT_BYTES = 2000;

/** Each limit's setting and default. */
export const LIMIT_SETTINGS = {
  noteBytes: ['TEPHRA_MAX_NOTE_BYTES', 5 * MIB],
  frontmatterBytes: ['TEPHRA_MAX_FRONTMATTER_BYTES', 64 * KIB],
  yamlAliases: ['TEPHRA_MAX_YAML_ALIASES', 100],
  attachmentBytes: ['TEPHRA_MAX_ATTACHMENT_BYTES', 50 * MIB],
  vaultFiles: ['TEPHRA_MAX_VAULT_FILES', 200_000],
  vaultBytes: ['TEPHRA_MAX_VAULT_BYTES', 5 * GIB],
  pathBytes: ['TEPHRA_MAX_PATH_BYTES', 1024],
  nameBytes: ['TEPHRA_MAX_NAME_BYTES', 255],
  folderDepth: ['TEPHRA_MAX_FOLDER_DEPTH', 32],
  importBytes: ['TEPHRA_MAX_IMPORT_BYTES', GIB],
  queryCharacters: ['TEPHRA_MAX_QUERY_CHARACTERS', 1000],
  queryDepth: ['TEPHRA_MAX_QUERY_DEPTH', 32],
  regexMilliseconds: ['TEPHRA_MAX_REGEX_MS', 2000],
  pendingProposals: ['TEPHRA_MAX_PROPOSALS', 1000],
  resultBytes: ['TEPHRA_MAX_RESULT_BYTES', 60_000],
} as const;

export type Limits = Record<keyof typeof LIMIT_SETTINGS, number>;

export function loadLimits(setting: ReadSetting): Limits {
  const limits = Object.entries(LIMIT_SETTINGS).map(([limit, [name, fallback]]) => [
    limit,
    setting(name, wholeNumber(limit === 'resultBytes' ? LEAST_RESULT_BYTES : 1)) ?? fallback,
  ]);
  return Object.fromEntries(limits) as Limits;
}

/** A limit as messages name it: `5,242,880 (TEPHRA_MAX_NOTE_BYTES)`. */
export function describeLimit(limits: Limits, limit: keyof Limits): string {
  return `${limits[limit].toLocaleString('en')} (${LIMIT_SETTINGS[limit][0]})`;
}
