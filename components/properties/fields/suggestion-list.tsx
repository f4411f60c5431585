import type { ReactNode } from 'react';
import type { Suggestion } from '../suggestions';

interface Props {
  id: string;
  suggestions: Suggestion[];
  active: number;
  onTake: (suggestion: Suggestion) => void;
}

const reveal = (option: HTMLElement | null): void => option?.scrollIntoView({ block: 'nearest' });

export function SuggestionList({ id, suggestions, active, onTake }: Props): ReactNode {
  return (
    <ul
      id={id}
      role="listbox"
      aria-label="Suggestions"
      tabIndex={-1}
      className="property-suggestions floating"
      // The field keeps the focus.
      onMouseDown={(event) => event.preventDefault()}
    >
      {suggestions.map((suggestion, index) => (
        <li
          key={suggestion.text}
          ref={index === active ? reveal : undefined}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === active}
          onClick={() => onTake(suggestion)}
        >
          <span className="truncate">{suggestion.label}</span>
          {suggestion.detail && (
            <span className="min-w-0 flex-1 truncate text-xs text-muted">{suggestion.detail}</span>
          )}
        </li>
      ))}
    </ul>
  );
}
