import { TephraError } from '../../errors';
import { decodeNote } from '../../markdown/encoding';
import { foldName, isInside } from '../../markdown/paths';
import { readProperties } from '../../markdown/properties';
import type { LabelledNote } from '../../store/contract/prompt-types';
import type { Step } from '../../store/contract/writer-types';
import type { Context } from '../core/operation';
import { isSwitchedOff, nameOfNote } from './catalog';
import { isPromptPath, PROMPT_FOLDER, promptNameOf } from './definition';
import { DEFAULT_LABEL } from './editions';

function sourceOf(step: Step): string {
  return 'from' in step ? step.from : step.path;
}

/** Describes how a step would stop callers from getting a prompt by its name, if it would. */
async function harmOf(context: Context, note: LabelledNote, step: Step): Promise<string | undefined> {
  const source = sourceOf(step);
  const isOwn = foldName(source) === foldName(note.path);
  if (!isOwn && !isInside(foldName(note.path), foldName(source))) return undefined;
  if (step.type === 'delete') return 'delete it';
  if ('to' in step) {
    const path = [step.to, ...note.path.split('/').slice(source.split('/').length)].join('/');
    if (!isPromptPath(path)) return `move it out of ${PROMPT_FOLDER}/`;
    const name = await nameOfNote(context, note);
    return (await nameOfNote(context, note, path)) === name ? undefined : 'rename it';
  }
  if (step.type !== 'write') return undefined;
  const { metadata, warnings } = readProperties(decodeNote(step.bytes).text, context.limits);
  // If the new properties cannot be read, those of the labelled version still apply.
  if (warnings.length > 0) return undefined;
  if (isSwitchedOff(metadata) !== isSwitchedOff(note.metadata)) return 'switch it off or on';
  return promptNameOf(note.path, metadata) === (await nameOfNote(context, note)) ? undefined : 'rename it';
}

/**
 * Refuses an agent's change that would take a prompt in production away from its callers. Only the owner decides
 * that.
 */
export async function assertKeepsPinnedPrompts(context: Context, steps: readonly Step[]): Promise<void> {
  if (context.caller.actor.kind !== 'token') return;
  const near = steps.filter((step) => isPromptPath(`${sourceOf(step)}/any`));
  if (near.length === 0) return;
  for (const note of await context.vault.prompts.notesBelow(PROMPT_FOLDER, context.caller.folders)) {
    if (!note.labels.has(DEFAULT_LABEL)) continue;
    for (const step of near) {
      const harm = await harmOf(context, note, step);
      if (!harm) continue;
      const message = `"${note.path}" has a version labelled ${DEFAULT_LABEL}, so only its owner can ${harm}. You can still edit its text.`;
      throw new TephraError('forbidden', message);
    }
  }
}
