import { FileQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RequestError } from '../api/request';
import type { NoteDocument } from '../document/note-document';
import { createAndOpen } from '../files/create';
import { Button } from '../ui/button';
import { FileLink } from '../ui/file-link';
import { EmptyState } from '../ui/states';
import { attempt } from '../ui/toasts';
import { displayName } from '../workspace/place';

export function MissingNote({ document, error }: { document: NoteDocument; error: RequestError }): ReactNode {
  const { path } = document.state;
  const suggestions = (error.details.suggestions as string[] | undefined) ?? [];
  const create = (): Promise<void> => createAndOpen(path).then(() => document.refresh());
  return (
    <div className="m-auto text-center">
      <EmptyState
        icon={FileQuestionMark}
        title={`“${displayName(path)}” does not exist`}
        text="It may have been moved or deleted, or not written yet."
      >
        <Button look="primary" onClick={() => void attempt(create)}>
          Create note
        </Button>
      </EmptyState>
      {suggestions.length > 0 && (
        <nav aria-label="Similar notes" className="flex flex-col gap-1.5 px-6 pb-10">
          <p className="text-muted">Did you mean</p>
          {suggestions.map((suggestion) => (
            <FileLink
              key={suggestion}
              path={suggestion}
              className="text-accent wrap-anywhere hover:underline"
            >
              {suggestion}
            </FileLink>
          ))}
        </nav>
      )}
    </div>
  );
}
