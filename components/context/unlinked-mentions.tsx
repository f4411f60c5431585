import { useQuery } from '@tanstack/react-query';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Mentions } from '@/lib/shapes/finding';
import { mentionsQuery, noteQuery, refetch } from '../api/queries';
import { request, routeTo } from '../api/request';
import { linkTo } from '../files/link-text';
import { Button } from '../ui/button';
import { FileLink } from '../ui/file-link';
import { Pending } from '../ui/states';
import { attempt } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { prefer, usePreferences } from '../workspace/preferences';
import { ContextText } from './context-text';

type Mention = Mentions['mentions'][number];

async function link({ path, version, offset, text }: Mention, target: string): Promise<void> {
  try {
    const { content, version: current } = await noteQuery(path).queryFn();
    if (current !== version)
      throw new Error(`“${displayName(path)}” has just changed. Try again from the updated list.`);
    const line = content.slice(content.lastIndexOf('\n', offset) + 1, offset);
    const written = linkTo(target, path, { label: text });
    // In a table, a bare pipe would end the cell.
    const inserted = line.trimStart().startsWith('|') ? written.replace('|', '\\|') : written;
    const linked = content.slice(0, offset) + inserted + content.slice(offset + text.length);
    await request('PUT', routeTo('notes', path), { content: linked, if_version: version });
  } finally {
    await refetch('mentions');
  }
}

function MentionList({ path }: { path: string }): ReactNode {
  const query = useQuery(mentionsQuery(path));
  if (!query.data) return <Pending query={query} label="mentions" />;
  const { mentions, next_cursor } = query.data;
  if (mentions.length === 0)
    return <p className="px-2 text-muted">No other note mentions this one without linking to it.</p>;
  return (
    <>
      <ul aria-label="Unlinked mentions">
        {mentions.map((mention) => (
          <li key={`${mention.offset}:${mention.path}`} className="relative">
            <FileLink path={mention.path} find={mention.text} title={mention.path} className="result">
              <span className="result-title pr-12 leading-6">{displayName(mention.path)}</span>
              <ContextText sentence={mention.context} words={mention.text} />
            </FileLink>
            <Button
              aria-label={`Link the mention in ${displayName(mention.path)}`}
              className="absolute top-1.5 right-1.5 h-6! px-2! text-xs"
              onClick={() => void attempt(() => link(mention, path))}
            >
              Link
            </Button>
          </li>
        ))}
      </ul>
      {next_cursor && <p className="p-2 text-xs text-muted">Showing the first {mentions.length}.</p>}
    </>
  );
}

/** Finding mentions reads other notes, so they are fetched only while the section is expanded. */
export function UnlinkedMentions({ path }: { path: string }): ReactNode {
  const isOpen = usePreferences((preferences) => preferences.showsMentions);
  return (
    <>
      <h2 className="mt-3">
        <button
          type="button"
          aria-expanded={isOpen}
          className="pane-heading w-full rounded-md hover:bg-hover"
          onClick={() => prefer({ showsMentions: !isOpen })}
        >
          Unlinked mentions <ChevronRight className={isOpen ? 'size-3.5 rotate-90' : 'size-3.5'} />
        </button>
      </h2>
      {isOpen && <MentionList path={path} />}
    </>
  );
}
