import { Braces, Calendar, Clock, Hash, List, SquareCheck, Tags, Text, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Markdown } from '../markdown/markdown';
import { searchForTag } from '../workspace/panes';
import { splitTags, type Field } from './types';

/** Links are the only Markdown that a property shows. */
export const LINK = /(\[\[[^\]\n]{1,500}\]\]|\[[^[\]\n]{1,500}\]\([^)\n]{1,2000}\)|https?:\/\/\S+)/;

export const ICONS: Record<Field, LucideIcon> = {
  text: Text,
  list: List,
  number: Hash,
  checkbox: SquareCheck,
  date: Calendar,
  datetime: Clock,
  tags: Tags,
  nested: Braces,
};

export function LinkedText({ text, path }: { text: string; path: string }): ReactNode {
  return text
    .split(LINK)
    .map((part, index) => (index % 2 === 0 ? part : <Markdown key={index} inline text={part} path={path} />));
}

export function ListItem({ item, field, path }: { item: unknown; field: Field; path: string }): ReactNode {
  return (
    <div dir="auto" className="min-w-0">
      {field === 'tags' ? (
        splitTags(String(item)).map((tag, index) => (
          <button key={index} type="button" className="tag" onClick={() => searchForTag(tag)}>
            #{tag}
          </button>
        ))
      ) : (
        <LinkedText text={String(item)} path={path} />
      )}
    </div>
  );
}

export function NestedValue({ value }: { value: unknown }): ReactNode {
  return (
    <code title="Edit this value in the note’s source" className="property-text text-[0.9em]">
      {JSON.stringify(value)}
    </code>
  );
}
