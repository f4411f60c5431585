import { useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PromptSummary } from '@/lib/shapes/prompts';
import { Button } from '../ui/button';
import { counted } from '../ui/format';
import { Pending } from '../ui/states';
import { newPrompt } from './new-prompt';
import { PromptDetail } from './prompt-detail';
import { LIVE_COUNTS, promptsQuery } from './queries';

const STATES = { active: '', disabled: 'Switched off', broken: 'Skipped', duplicate: 'Skipped' };

function keyOf({ path, name }: PromptSummary): string {
  return path ?? name;
}

function Row({
  prompt,
  isChosen,
  onChoose,
}: {
  prompt: PromptSummary;
  isChosen: boolean;
  onChoose: () => void;
}): ReactNode {
  const { name, path, status, version, uses, warnings } = prompt;
  const summary = path ? STATES[status] || `v${version} · ${counted(uses, 'use')}` : 'Built in';
  return (
    <li>
      <button
        type="button"
        aria-current={isChosen}
        className="result w-full text-left aria-[current=true]:bg-hover"
        onClick={onChoose}
      >
        <span className="result-title">{name}</span>
        <span className={`block truncate text-xs ${warnings.length > 0 ? 'text-danger' : 'text-muted'}`}>
          {summary}
        </span>
      </button>
    </li>
  );
}

function Browser({ prompts }: { prompts: PromptSummary[] }): ReactNode {
  const [chosenKey, choose] = useState<string>();
  const [filter, setFilter] = useState('');
  const shown = [...prompts.filter(({ path }) => path), ...prompts.filter(({ path }) => !path)].filter(
    ({ name, description, tags }) =>
      [name, description, ...tags].join(' ').toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const chosen = shown.find((prompt) => keyOf(prompt) === chosenKey) ?? shown[0];
  return (
    <div className="grid items-start gap-6 @2xl:grid-cols-[12rem_minmax(0,1fr)]">
      <nav aria-label="Prompts" className="min-w-0">
        <input
          type="search"
          aria-label="Filter prompts"
          placeholder="Filter by name or tag"
          className="field mb-2 h-8 w-full"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <ul className="max-h-56 space-y-0.5 overflow-y-auto @2xl:max-h-[70dvh]">
          {shown.map((prompt) => (
            <Row
              key={keyOf(prompt)}
              prompt={prompt}
              isChosen={prompt === chosen}
              onChoose={() => choose(keyOf(prompt))}
            />
          ))}
        </ul>
      </nav>
      {chosen ? (
        <PromptDetail key={keyOf(chosen)} prompt={chosen} />
      ) : (
        <p className="text-muted">No prompt matches.</p>
      )}
    </div>
  );
}

export function PromptsView(): ReactNode {
  const query = useQuery({ ...promptsQuery, ...LIVE_COUNTS });
  return (
    <div className="note-scroller">
      <div className="@container mx-auto max-w-6xl px-4 py-8 sm:px-8">
        <header className="mb-7 flex items-start justify-between gap-4">
          <div>
            <h1 className="text-2xl font-semibold tracking-tight">Prompts</h1>
            <p className="mt-1 text-muted">
              Every note in the Prompts folder is offered to your agents as soon as you save it.
            </p>
          </div>
          <Button onClick={() => void newPrompt()}>
            <Plus /> New prompt
          </Button>
        </header>
        {query.data ? <Browser prompts={query.data} /> : <Pending query={query} label="prompts" />}
      </div>
    </div>
  );
}
