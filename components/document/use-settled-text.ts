import { useEffect, useState } from 'react';
import type { NoteDocument } from './note-document';

/** A note's text as it was at the last pause in typing. Keys in between render nothing. */
export function useSettledText({ store }: NoteDocument, delay: number): string {
  const [settled, setSettled] = useState(() => store.getState().text);
  useEffect(() => {
    let timer = setTimeout(() => setSettled(store.getState().text));
    const unsubscribe = store.subscribe(({ text }, before) => {
      if (text === before.text) return;
      clearTimeout(timer);
      timer = setTimeout(() => setSettled(text), delay);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [store, delay]);
  return settled;
}
