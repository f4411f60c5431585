import { Command } from 'cmdk';
import fuzzysort from 'fuzzysort';
import { Search } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { spansAt } from '../search/find-files';
import { Dialog } from '../ui/dialog';
import { wantsNewTab } from '../ui/place-link';
import { Highlighted, type Span } from '../ui/highlighted';
import { closeOverlay } from '../workspace/overlays';
import { keyLabel } from './keys';

export interface Choice {
  id: string;
  label: string;
  spans?: Span[];
  detail?: string;
  keys?: string;
  run: (newTab: boolean) => unknown;
}

interface ListProps {
  title: string;
  choices: Choice[];
  empty: string;
}

interface Props extends ListProps {
  query: string;
  onQuery: (query: string) => void;
  onShiftEnter?: () => unknown;
  footer?: string;
}

const SHOWN = 120;

/** A field above a list of choices that the caller has already ranked. */
export function Picker({ title, query, onQuery, choices, empty, onShiftEnter, footer }: Props): ReactNode {
  const [marked, setMarked] = useState({ query, id: '' });
  const current = choices.find(({ id }) => marked.query === query && id === marked.id) ?? choices[0];

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    if (event.shiftKey && onShiftEnter) onShiftEnter();
    else if (current) closeOverlay(() => current.run(wantsNewTab(event)));
  }

  return (
    <Dialog title={title}>
      <Command
        loop
        label={title}
        shouldFilter={false}
        vimBindings={false}
        value={current?.id ?? ''}
        onValueChange={(id) => setMarked({ query, id })}
        onKeyDown={onKeyDown}
        className="flex min-h-0 flex-col"
      >
        <div className="flex items-center gap-3 border-b border-line px-4">
          <Search className="text-muted" />
          <Command.Input
            placeholder={title}
            value={query}
            onValueChange={onQuery}
            className="h-12 min-w-0 flex-1 text-base outline-none"
          />
        </div>
        <Command.List hidden={choices.length === 0} className="max-h-104 scroll-py-1.5 overflow-y-auto p-1.5">
          {choices.map(({ id, label, spans = [], detail, keys, run }) => (
            <Command.Item
              key={id}
              value={id}
              onSelect={() => closeOverlay(() => run(false))}
              className="flex h-9 cursor-default items-center justify-between gap-4 rounded-md px-2.5 text-sm data-[selected=true]:bg-hover [&_mark]:bg-transparent [&_mark]:p-0 [&_mark]:font-semibold [&_mark]:text-accent"
            >
              <span className="truncate">
                <Highlighted text={label} spans={spans} />
              </span>
              {detail && <span className="shrink-1000 truncate text-xs text-muted">{detail}</span>}
              {keys && <kbd>{keyLabel(keys)}</kbd>}
            </Command.Item>
          ))}
        </Command.List>
        {choices.length === 0 && (
          <p role="status" className="px-4 py-8 text-center text-muted">
            {empty}
          </p>
        )}
        {footer && (
          <p className="border-t border-line px-4 py-2 text-xs text-muted pointer-coarse:hidden">{footer}</p>
        )}
      </Command>
    </Dialog>
  );
}

/** A picker that filters a fixed list by its labels. */
export function ListPicker({ choices, ...props }: ListProps): ReactNode {
  const [query, setQuery] = useState('');
  const matching = query.trim()
    ? fuzzysort
        .go(query, choices, { key: 'label', limit: SHOWN, threshold: 0.1 })
        .map((result) => ({ ...result.obj, spans: spansAt(result.indexes) }))
    : choices.slice(0, SHOWN);
  return <Picker {...props} query={query} onQuery={setQuery} choices={matching} />;
}
