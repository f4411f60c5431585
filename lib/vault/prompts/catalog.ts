import { TephraError } from '../../errors';
import { abbreviate } from '../../markdown/text';
import type { Warning, Written } from '../../shapes/notes';
import type { PromptSummary } from '../../shapes/prompts';
import type { LabelledNote } from '../../store/contract/prompt-types';
import { notePathFor } from '../core/check-paths';
import { withWarnings } from '../core/with-warnings';
import { requireFile } from '../core/not-found';
import type { Context } from '../core/operation';
import { flag } from './arguments';
import { BUILT_INS } from './built-in';
import { asPromptName, isPromptPath, PROMPT_FOLDER, promptNameOf } from './definition';
import { DEFAULT_LABEL, defaultEdition, type Edition, isBuiltIn, latestEdition } from './editions';
import type { PromptSource } from './editions';

export interface Prompt {
  name: string;
  source: PromptSource;
  status: PromptSummary['status'];
  /** The version served when the caller names none. */
  edition: Edition;
  warnings: Warning[];
}

function promptNotes({ vault, caller }: Context): Promise<LabelledNote[]> {
  return vault.prompts.notesBelow(PROMPT_FOLDER, caller.folders);
}

/** A draft with unreadable frontmatter must not rename the version that is in production. */
export async function nameOfNote(
  context: Context,
  note: LabelledNote,
  path: string = note.path,
): Promise<string> {
  const mayBeUnreadable = note.labels.has(DEFAULT_LABEL) && Object.keys(note.metadata).length === 0;
  if (!mayBeUnreadable || (await latestEdition(context, note)).problem === undefined)
    return promptNameOf(path, note.metadata);
  const pinned = await defaultEdition(context, note);
  return promptNameOf(path, pinned.problem === undefined ? pinned.definition.metadata : {});
}

export function isSwitchedOff(metadata: Record<string, unknown>): boolean {
  return flag.safeParse(metadata.enabled).data === false;
}

/**
 * The candidates for each name, in order: notes in production, other notes, then the built-in prompt. No text is
 * read yet.
 */
export async function claimsByName(context: Context): Promise<Map<string, PromptSource[]>> {
  const claims = new Map<string, PromptSource[]>();
  const claim = (name: string, source: PromptSource): void => {
    if (!claims.get(name)?.push(source)) claims.set(name, [source]);
  };
  const rank = (note: LabelledNote): number => (note.labels.has(DEFAULT_LABEL) ? 0 : 1);
  const notes = (await promptNotes(context)).toSorted((a, b) => rank(a) - rank(b));
  for (const note of notes) claim(await nameOfNote(context, note), note);
  for (const builtIn of BUILT_INS) claim(builtIn.name, builtIn);
  return claims;
}

async function assess(context: Context, name: string, source: PromptSource, rival?: Prompt): Promise<Prompt> {
  const edition = await defaultEdition(context, source);
  const as = (status: Prompt['status'], warning?: string): Prompt => {
    const code = status === 'duplicate' ? 'duplicate_prompt' : 'broken_prompt';
    return { name, source, status, edition, warnings: warning ? [{ code, message: warning }] : [] };
  };
  if (isBuiltIn(source)) return as('active');
  if (isSwitchedOff(source.metadata)) return as('disabled');
  if (edition.problem !== undefined) return as('broken', `This prompt is skipped. ${edition.problem}`);
  if (rival && !isBuiltIn(rival.source)) {
    const taken = `"${rival.source.path}" already has the name "${name}"`;
    return as('duplicate', `This prompt is skipped: ${taken}. Rename one, or give it a name property.`);
  }
  const { problem } = edition.version === source.version ? edition : await latestEdition(context, source);
  const fallback = `This version of the prompt cannot be served; callers get version ${edition.version}.`;
  return as('active', problem && `${fallback} ${problem}`);
}

/** Gives a name to its first valid note. A note that is served or switched off replaces a built-in prompt. */
export async function settleClaims(
  context: Context,
  name: string,
  sources: PromptSource[],
): Promise<Prompt[]> {
  const prompts: Prompt[] = [];
  for (const source of sources) {
    if (isBuiltIn(source) && prompts.some(({ status }) => status !== 'broken')) continue;
    const rival = prompts.find(({ status }) => status === 'active');
    prompts.push(await assess(context, name, source, rival));
  }
  return prompts;
}

export async function requirePrompt(context: Context, wanted: string): Promise<Prompt> {
  await context.vault.indexed('briefly');
  const name = asPromptName(wanted);
  const prompts = await settleClaims(context, name, (await claimsByName(context)).get(name) ?? []);
  const active = prompts.find(({ status }) => status === 'active');
  if (active) return active;
  const why = prompts[0] && (prompts[0].warnings[0]?.message ?? 'Its note has "enabled: false".');
  const message = `There is no prompt "${abbreviate(wanted)}". ${why ?? 'List the prompts to find its name.'}`;
  throw new TephraError('not_found', message);
}

async function promptOfFile(context: Context, fileId: number): Promise<Prompt | undefined> {
  const isIt = (source: PromptSource): boolean => !isBuiltIn(source) && source.id === fileId;
  const claim = [...(await claimsByName(context))].find(([, sources]) => sources.some(isIt));
  return claim && (await settleClaims(context, ...claim)).find(({ source }) => isIt(source));
}

/** The prompt in a note, whether it is served or not. */
export async function requirePromptAt(
  context: Context,
  path: string,
): Promise<Prompt & { source: LabelledNote }> {
  const file = await requireFile(context, path);
  const prompt = await promptOfFile(context, file.id);
  if (prompt) return prompt as Prompt & { source: LabelledNote };
  throw new TephraError('not_found', `"${file.path}" is no prompt. Only notes under ${PROMPT_FOLDER}/ are.`);
}

export async function promptWarnings(
  context: Context,
  file: { id: number; path: string },
): Promise<Warning[]> {
  return isPromptPath(file.path) ? ((await promptOfFile(context, file.id))?.warnings ?? []) : [];
}

/** Adds a warning to a change that leaves a prompt unable to be served. */
export async function withPromptWarnings(context: Context, change: Written): Promise<Written> {
  if (change.status !== 'ok' || !isPromptPath(change.path)) return change;
  const file = await context.vault.find(notePathFor(context, change.path));
  const warnings = file ? await promptWarnings(context, file) : [];
  return withWarnings(change, warnings);
}
