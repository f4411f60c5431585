import type { ReactNode } from 'react';

/** Each row has an example, what it finds, and the text that clicking it inserts. */
const OPERATORS = [
  ['"green tea"', 'an exact phrase', '"'],
  ['tea OR milk', 'either word', 'OR '],
  ['-milk', 'without a word', '-'],
  ['tag:#tea', 'a tag, or one below it', 'tag:#'],
  ['path:Daily', 'in the path', 'path:'],
  ['file:plan', 'in the file name', 'file:'],
  ['content:tea', 'in the text only', 'content:'],
  ['line:(a b)', 'on one line', 'line:('],
  ['section:(a b)', 'under one heading', 'section:('],
  ['task-todo:call', 'in an open task', 'task-todo:'],
  ['[status:done]', 'a property’s value', '['],
  ['match-case:Tea', 'with this case', 'match-case:'],
  ['/te+a/', 'a regular expression', '/'],
] as const;

export function OperatorHelp({ onPick }: { onPick: (start: string) => void }): ReactNode {
  return (
    <section aria-label="Search operators" className="mb-3">
      <p className="px-2 pb-1 text-xs text-muted">Narrow a search with</p>
      {OPERATORS.map(([example, meaning, start]) => (
        <button
          key={example}
          type="button"
          className="flex h-7 w-full items-center justify-between gap-2 rounded-md px-2 text-xs hover:bg-hover"
          onClick={() => onPick(start)}
        >
          <code className="whitespace-nowrap">{example}</code>
          <span className="truncate text-muted">{meaning}</span>
        </button>
      ))}
    </section>
  );
}
