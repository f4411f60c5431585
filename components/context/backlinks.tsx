import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { isNotePath } from '@/lib/markdown/paths';
import { backlinksQuery } from '../api/queries';
import { useVaultIndex } from '../api/vault-index';
import { Button } from '../ui/button';
import { FileLink } from '../ui/file-link';
import { Pending } from '../ui/states';
import { displayName } from '../workspace/place';
import { ContextText } from './context-text';
import { UnlinkedMentions } from './unlinked-mentions';

const STEP = 50;

export function Backlinks({ path }: { path: string }): ReactNode {
  const query = useQuery(backlinksQuery(path));
  const index = useVaultIndex();
  const [shown, setShown] = useState(STEP);
  if (!query.data) return <Pending query={query} label="backlinks" />;

  return (
    <div className="pane-body">
      <h2 className="pane-heading">
        Linked mentions <span>{query.data.length.toLocaleString('en')}</span>
      </h2>
      {query.data.length === 0 && <p className="px-2 pb-2 text-muted">No note links here yet.</p>}
      <ul aria-label="Backlinks">
        {query.data.slice(0, shown).map(({ path: source, context }) => (
          <li key={source}>
            <FileLink path={source} title={source} className="result">
              <span className="result-title">{displayName(source)}</span>
              <ContextText
                sentence={context}
                isTarget={(target) => index?.resolve(target, source) === path}
              />
            </FileLink>
          </li>
        ))}
      </ul>
      {query.data.length > shown && (
        <Button className="m-2" onClick={() => setShown(shown + 4 * STEP)}>
          Show more
        </Button>
      )}
      {isNotePath(path) && <UnlinkedMentions path={path} />}
    </div>
  );
}
