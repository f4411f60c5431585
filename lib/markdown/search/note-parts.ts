import { parseBlocks } from '../parse-tree';
import { isRecord } from '../yaml/write-yaml';
import type { Term } from './find-terms';

export type PartKind = 'line' | 'block' | 'section' | 'task' | 'task-todo' | 'task-done';

/** The scalar values of a property, or of all properties, at any depth. */
export function scalarsOf(value: unknown): unknown[] {
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(scalarsOf) : [value];
}

/** The values of properties as text. Their names are left out: `tags` would match every note. */
export function propertyText(metadata: Record<string, unknown>): string {
  return scalarsOf(metadata)
    .filter((value) => value !== null && typeof value !== 'boolean')
    .join('\n');
}

/** Indexed for each note that may have a task, so that `task:` reads no other. No text folds to it. */
export const TASK_SIGN: Term = { words: ['☐'] };

export function mayHaveTask(body: string): boolean {
  return /[-*+.)][ \t]{1,4}\[.\]/u.test(body);
}

/** The stretches of a body that an operator such as `section:` looks at one by one. */
export function partsOf(body: string, kind: PartKind): string[] {
  if (kind === 'line') return body.split(/\r\n?|\n/);

  const parts: string[] = [];
  let sectionStart = 0;
  parseBlocks(body).iterate({
    enter({ name, from, to, type, node }) {
      if (!type.is('LeafBlock')) return true;
      if (kind === 'block') parts.push(body.slice(from, to));
      if (kind === 'section' && name.includes('Heading')) {
        parts.push(body.slice(sectionStart, from));
        sectionStart = from;
      }
      if (
        name === 'Task' &&
        (kind === 'task' || kind === (body[from + 1] === ' ' ? 'task-todo' : 'task-done'))
      ) {
        parts.push(body.slice(node.firstChild?.to ?? from, to).trim());
      }
      return false;
    },
  });
  return kind === 'section' ? [...parts, body.slice(sectionStart)].filter(Boolean) : parts;
}
