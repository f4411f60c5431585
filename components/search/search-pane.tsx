import { CircleQuestionMark, Search } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { IconButton } from '../ui/button';
import { useSettled } from '../ui/hooks';
import { SearchField } from '../ui/search-field';
import { usePanes } from '../workspace/panes';
import { OperatorHelp } from './operator-help';
import { SearchResults } from './search-results';

const TYPING_PAUSE_MS = 150;

/** The arrow keys move the focus between the search field and the results. */
function walkResults(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, a')];
  stops[stops.indexOf(event.target as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
}

export function SearchPane(): ReactNode {
  const typed = usePanes((panes) => panes.query);
  const wantsFocus = usePanes((panes) => panes.focusSearch);
  const query = useSettled(typed.trim(), TYPING_PAUSE_MS);
  const field = useRef<HTMLInputElement>(null);
  const [showsHelp, setShowsHelp] = useState(false);

  useEffect(() => {
    if (!wantsFocus) return;
    field.current?.focus();
    field.current?.select();
    usePanes.setState({ focusSearch: false });
  }, [wantsFocus]);

  function addOperator(start: string): void {
    usePanes.setState({ query: `${typed.trim()} ${start}`.trimStart() });
    field.current?.focus();
  }

  return (
    <div role="search" className="flex min-h-0 flex-1 flex-col" onKeyDown={walkResults}>
      <div className="pane-toolbar gap-1.5">
        <SearchField
          ref={field}
          icon={Search}
          label="Search notes"
          maxLength={1000}
          value={typed}
          onChange={(text) => usePanes.setState({ query: text })}
        />
        <IconButton
          icon={CircleQuestionMark}
          label="Show search operators"
          aria-pressed={showsHelp}
          onClick={() => setShowsHelp(!showsHelp)}
        />
      </div>
      <div className="pane-body">
        {(showsHelp || !query) && <OperatorHelp onPick={addOperator} />}
        {query && <SearchResults query={query} />}
      </div>
    </div>
  );
}
