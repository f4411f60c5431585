import { useQuery } from '@tanstack/react-query';
import { List } from 'lucide-react';
import type { ReactNode } from 'react';
import { headingKey } from '@/lib/markdown/syntax/heading';
import { outlineQuery } from '../api/queries';
import { FileLink } from '../ui/file-link';
import { EmptyState, Pending } from '../ui/states';
import { readableSentence } from './sentence';

const ESCAPE = /\\([\p{P}\p{S}])/gu;

export function Outline({ path }: { path: string }): ReactNode {
  const query = useQuery(outlineQuery(path));
  if (!query.data) return <Pending query={query} label="the outline" />;
  if (query.data.length === 0) {
    return <EmptyState icon={List} title="No headings" text="Start a line with # to add one." />;
  }

  const top = query.data.reduce((least, { level }) => Math.min(least, level), 6);
  const keys = query.data.map(({ text }) => headingKey(text));
  return (
    <nav aria-label="Outline" className="pane-body">
      <h2 className="pane-heading">Outline</h2>
      {query.data.map(({ level, text }, index) => (
        <FileLink
          key={index}
          path={path}
          anchor={text}
          occurrence={keys.slice(0, index).filter((key) => key === keys[index]).length}
          className={`block shrink-0 truncate rounded-md py-1 pr-2 hover:bg-hover ${level === top ? 'font-medium' : ''}`}
          style={{ paddingLeft: 8 + (level - top) * 14 }}
        >
          {readableSentence(text, () => false).text.replace(ESCAPE, '$1') || 'Untitled'}
        </FileLink>
      ))}
    </nav>
  );
}
