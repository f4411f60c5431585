import { useId, useRef, useState, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { DEFAULT_FRONTMATTER_LIMITS } from '@/lib/markdown/frontmatter';
import { LINK, LinkedText } from '../property-value';
import type { Part } from '../requests';
import { matchingChoices, matchingLinks, useChoices, type Source, type Suggestion } from '../suggestions';
import { SuggestionList } from './suggestion-list';
import { useDraft } from './use-draft';

interface Props extends Pick<
  ComponentProps<'textarea'>,
  'placeholder' | 'inputMode' | 'maxLength' | 'autoFocus'
> {
  label: string;
  part?: Part;
  text: string;
  path: string;
  source?: Source;
  /** Choosing a link ends the entry, as in a list. */
  isItem?: boolean;
  write: (text: string) => boolean;
  /** Runs after Enter, once the note shows what was written. */
  onDone: (box: HTMLElement, text: string) => void;
  onLeave?: () => void;
}

/** A line of text with suggestions. It wraps and grows, and shows its links as links while it has no focus. */
export function TextBox({
  label,
  part,
  text,
  path,
  source,
  isItem,
  write,
  onDone,
  onLeave,
  ...rest
}: Props): ReactNode {
  const id = useId();
  const box = useRef<HTMLTextAreaElement>(null);
  const { typed, type, commit } = useDraft((written) => written.trim() === text || write(written.trim()));
  const [isFocused, setFocused] = useState(false);
  // Set while suggestions are wanted.
  const [asking, setAsking] = useState<{ caret: number; active?: number }>();
  const shown = typed ?? text;
  const isName = part === 'name';
  const choices = useChoices(isFocused ? source : undefined);
  const links = asking && !isName ? matchingLinks(shown, asking.caret, path) : undefined;
  const suggestions = links ?? (asking ? matchingChoices(choices, shown.trim()) : []);
  // Enter takes a link's best match, but anywhere else what was typed.
  const active = asking?.active ?? (links ? 0 : -1);
  const chosen = suggestions[active];

  function finish(written: string): void {
    const element = box.current;
    setAsking(undefined);
    if (flushSync(commit) && element) onDone(element, written.trim());
  }

  function take(suggestion: Suggestion): void {
    type(suggestion.text);
    setAsking(undefined);
    if (!links || isItem) finish(suggestion.text);
  }

  /** Returns whether the key was used. Others go on to the row. */
  function handle({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const count = suggestions.length;
    if (altKey || ctrlKey || metaKey) return false;
    if (count > 0 && key === 'ArrowDown') setAsking({ caret: 0, ...asking, active: (active + 1) % count });
    else if (chosen && key === 'ArrowUp') setAsking({ caret: 0, ...asking, active: active - 1 });
    else if (chosen && (key === 'Enter' || key === 'Tab')) take(chosen);
    else if (key === 'Enter' && (!shiftKey || isName || isItem)) finish(shown);
    else if (key === 'Tab' && isName && !shiftKey) finish(shown);
    else if (key === 'Escape' && count > 0 && shown !== '') setAsking(undefined);
    else {
      // A name is given up, and so is a value that the note refuses.
      if (key === 'Escape' && (isName || !commit())) type(undefined);
      return false;
    }
    return true;
  }

  const showsLinks = !isFocused && !isName && LINK.test(shown);
  return (
    <>
      <div className="property-box" data-links={showsLinks || undefined}>
        <textarea
          ref={box}
          rows={1}
          cols={1}
          dir="auto"
          aria-label={label}
          aria-autocomplete="list"
          aria-controls={suggestions.length > 0 ? id : undefined}
          aria-activedescendant={chosen && `${id}-${active}`}
          data-part={part}
          data-typed={typed !== undefined || undefined}
          tabIndex={isName ? -1 : undefined}
          spellCheck={false}
          autoCapitalize="none"
          enterKeyHint="done"
          maxLength={DEFAULT_FRONTMATTER_LIMITS.frontmatterBytes}
          className="property-text"
          value={shown}
          {...rest}
          onChange={({ target }) => {
            type(target.value);
            setAsking({ caret: target.selectionStart });
          }}
          onFocus={() => {
            setFocused(true);
            if (shown === '') setAsking({ caret: 0 });
          }}
          onBlur={() => {
            setFocused(false);
            setAsking(undefined);
            if (commit()) onLeave?.();
          }}
          onKeyDown={(event) => handle(event) && event.preventDefault()}
        />
        <div dir="auto" className="property-text">
          {showsLinks ? <LinkedText text={shown} path={path} /> : `${shown}\n`}
        </div>
      </div>
      {suggestions.length > 0 && (
        <SuggestionList id={id} suggestions={suggestions} active={active} onTake={take} />
      )}
    </>
  );
}
