import { TephraError } from '../errors';
import { appendLines, prependLines } from './edits/add-lines';
import { appendToSection, replaceSection } from './edits/edit-section';
import { replaceText } from './edits/replace-text';
import type { FrontmatterLimits } from './frontmatter';
import { readProperties, setProperties } from './properties';
import { markdownOffset } from './sections';

export const EDIT_OPERATIONS = [
  'replace_text',
  'append',
  'prepend',
  'replace_section',
  'append_to_section',
  'set_properties',
] as const;

export interface NoteEdit {
  operation: (typeof EDIT_OPERATIONS)[number];
  text?: string;
  find?: string;
  replace_all?: boolean;
  section?: string;
  properties?: Record<string, unknown>;
}

/** The text after an edit. Refuses a target that is missing or ambiguous, and an edit that would reach beyond it. */
export function editNote(text: string, edit: NoteEdit, limits?: FrontmatterLimits): string {
  const needs = (what: string): never => {
    throw new TephraError('invalid_input', `${edit.operation} needs ${what}.`);
  };
  const addition = (): string => edit.text || needs('"text": what to add');
  const replacement = (): string => edit.text ?? needs('"text": the replacement, or "" to delete');
  const section = (): string => edit.section || needs('"section": a heading, Parent#Child or ^block-id');

  if (edit.section && edit.operation !== 'replace_section' && edit.operation !== 'append_to_section') {
    throw new TephraError(
      'invalid_input',
      `${edit.operation} works on the whole note. Leave "section" out, or use replace_section or append_to_section.`,
    );
  }
  switch (edit.operation) {
    case 'replace_text': {
      const find = edit.find || needs('"find": the exact text to replace');
      return withValidProperties(
        text,
        replaceText(text, find, replacement(), edit.replace_all ?? false),
        limits,
      );
    }
    case 'append':
      return appendLines(text, addition());
    case 'prepend':
      return prependLines(text, readProperties(text, limits).bodyOffset || markdownOffset(text), addition());
    case 'replace_section':
      return replaceSection(text, section(), replacement());
    case 'append_to_section':
      return appendToSection(text, section(), addition());
    case 'set_properties':
      return setProperties(
        text,
        edit.properties ?? needs('"properties": names and values, with null to remove one'),
        limits,
      );
  }
}

/** Refuses an edit that breaks valid frontmatter, since the note would lose all of its properties. */
function withValidProperties(before: string, after: string, limits?: FrontmatterLimits): string {
  const [problem] = readProperties(after, limits).warnings;
  if (!problem || readProperties(before, limits).bodyOffset === 0) return after;
  throw new TephraError(
    'invalid_input',
    `This edit would break the note's properties. ${problem.message} Use set_properties, which quotes values as needed.`,
    { line: problem.line },
  );
}
