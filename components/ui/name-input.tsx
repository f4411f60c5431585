import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';

interface Props {
  name: string;
  className?: string;
  /** Called once: with the new name, or without one if nothing changed. */
  onDone: (name: string | undefined, byKey: boolean) => void;
}

export function NameInput({ name, className, onDone }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const isDone = useRef(false);

  useEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);

  function finish(typed: string, byKey: boolean): void {
    if (isDone.current) return;
    isDone.current = true;
    onDone(typed.trim() && typed.trim() !== name ? typed.trim() : undefined, byKey);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    event.stopPropagation();
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    finish(event.key === 'Enter' ? event.currentTarget.value : name, true);
  }

  return (
    <input
      ref={input}
      dir="auto"
      aria-label="Name"
      defaultValue={name}
      spellCheck={false}
      className={className}
      onKeyDown={onKeyDown}
      onClick={(event) => event.stopPropagation()}
      onBlur={(event) => finish(event.target.value, false)}
    />
  );
}
