import { useCallback, useLayoutEffect, useRef, useState } from 'react';
import { openFields } from '../open-fields';

export interface Draft {
  /** Undefined while nothing is typed, and the field shows the note's value. */
  typed: string | undefined;
  type(text: string | undefined): void;
  /** Returns false if the note refused the text, which then stays in the field. */
  commit(): boolean;
}

/** Holds typed text, even if someone else changes the value meanwhile, and writes it before the field goes. */
export function useDraft(write: (text: string) => boolean): Draft {
  const [typed, setTyped] = useState<string>();
  const unwritten = useRef<string>(undefined);
  const latestWrite = useRef(write);
  useLayoutEffect(() => void (latestWrite.current = write));

  const type = useCallback((text: string | undefined) => {
    unwritten.current = text;
    setTyped(text);
  }, []);

  const commit = useCallback(() => {
    const text = unwritten.current;
    if (text === undefined) return true;
    // Cleared first, since writing can blur or remove the field, which commits again.
    unwritten.current = undefined;
    const isWritten = latestWrite.current(text);
    type(isWritten ? undefined : text);
    return isWritten;
  }, [type]);

  useLayoutEffect(() => {
    openFields.add(commit);
    return () => {
      openFields.delete(commit);
      // The note cannot change while React is removing its views.
      queueMicrotask(commit);
    };
  }, [commit]);

  return { typed, type, commit };
}
