import { readProperties } from '@/lib/markdown/properties';
import { sameValue } from '@/lib/markdown/yaml/write-yaml';
import type { NoteDocument } from '../document/note-document';
import { countLines } from '../note/position';
import { changedLines } from './changed-lines';
import type { Marks } from './marks';
import type { AgentChange } from './revisions';

export function findMarks(document: NoteDocument, changes: AgentChange[]): Marks {
  const { text } = document.state;
  const now = readProperties(text).metadata;
  const found = changes.map(({ before, after }) => {
    const [old, fresh] = [readProperties(before).metadata, readProperties(after).metadata];
    const properties = Object.keys(fresh).filter(
      (name) => !sameValue(old[name], fresh[name]) && sameValue(fresh[name], now[name]),
    );
    return { ...changedLines(before, after, text), properties };
  });
  const afterLastLine = text.endsWith('\n') ? countLines(text) : -1;
  const sorted = (lines: number[]): number[] => [...new Set(lines)].sort((a, b) => a - b);
  return {
    document,
    text,
    lines: sorted(found.flatMap(({ lines }) => lines)).filter((line) => line !== afterLastLine),
    gaps: sorted(found.flatMap(({ gaps }) => gaps)),
    properties: found.flatMap(({ properties }) => properties),
  };
}
