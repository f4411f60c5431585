import { CalendarDays } from 'lucide-react';
import type { ReactNode } from 'react';
import { Markdown } from '../markdown/markdown';
import { openDailyNote } from '../templates/daily-note';
import { searchForTag } from '../workspace/panes';

/** Links are the only Markdown that a property shows. */
const LINK = /(\[\[[^\]\n]{1,500}\]\]|\[[^[\]\n]{1,500}\]\([^)\n]{1,2000}\)|https?:\/\/\S+)/;
const DAY = /^\d{4}-\d\d-\d\d$/;

interface Props {
  name: string;
  value: unknown;
  path: string;
}

function Text({ text, path }: { text: string; path: string }): ReactNode {
  return text
    .split(LINK)
    .map((part, index) => (index % 2 === 0 ? part : <Markdown key={index} inline text={part} path={path} />));
}

export function PropertyItem({ name, value, path }: Props): ReactNode {
  if (typeof value === 'object') return <code className="text-[0.9em]">{JSON.stringify(value)}</code>;
  const text = String(value);
  if (/^tags?$/i.test(name)) {
    return text.split(/[,\s]+/).map((written, index) => {
      const tag = written.replace(/^#/, '');
      return (
        tag && (
          <button key={index} type="button" className="tag" onClick={() => searchForTag(tag)}>
            #{tag}
          </button>
        )
      );
    });
  }
  if (DAY.test(text)) {
    return (
      <button
        type="button"
        title="Open this day’s note"
        className="inline-flex items-center gap-1.5 hover:text-accent"
        onClick={() => void openDailyNote(text)}
      >
        {text} <CalendarDays className="size-3.5 text-muted" />
      </button>
    );
  }
  return <Text text={text} path={path} />;
}

export function isBlank(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isBlank) : value === null || value === '';
}

export function PropertyValue({ name, value, path }: Props): ReactNode {
  if (isBlank(value)) return <span className="text-muted">Empty</span>;
  if (typeof value === 'boolean') {
    return <input type="checkbox" className="task-checkbox" aria-label={name} checked={value} disabled />;
  }
  const items = (Array.isArray(value) ? (value as unknown[]) : [value]).filter((item) => !isBlank(item));
  const asChips = Array.isArray(value) && !/^tags?$/i.test(name);
  return (
    <div className="flex flex-wrap gap-1">
      {items.map((item, index) => (
        <div key={index} dir="auto" className={asChips ? 'chip' : 'min-w-0'}>
          <PropertyItem name={name} value={item} path={path} />
        </div>
      ))}
    </div>
  );
}
