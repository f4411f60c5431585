import { ShieldAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PolicyReport, RunCall, RunChange } from '@/lib/shapes/activity';
import { ChangedFile } from '../diff/changed-file';
import { FileLink } from '../ui/file-link';
import { counted } from '../ui/format';
import { Badge } from '../ui/page';
import { OUTCOMES } from './run-facts';
import { UndoChange } from './undo-panel';

const spaced = (code: string): string => code.replaceAll('_', ' ');

function PolicyNotes({ notes = [], input_findings, output_findings }: PolicyReport): ReactNode {
  const found = (where: string, kinds?: string[]): string[] =>
    kinds ? [`Found in the ${where}: ${kinds.map(spaced).join(', ')}.`] : [];
  const lines = [...notes, ...found('input', input_findings), ...found('output', output_findings)];
  if (lines.length === 0) return null;
  return (
    <p className="flex gap-2 text-warning">
      <ShieldAlert className="mt-0.5" />
      {lines.join(' ')}
    </p>
  );
}

function Found({ results }: Required<Pick<RunCall, 'results'>>): ReactNode {
  if (results.length === 0) return <p className="text-muted">Nothing found</p>;
  return (
    <details>
      <summary className="cursor-pointer text-muted">{counted(results.length, 'result')}</summary>
      <ol className="mt-1">
        {results.map(({ path, score }) => (
          <li key={path} className="flex gap-3">
            <span className="text-muted tabular-nums">{score.toFixed(2)}</span>
            <FileLink path={path} className="link">
              {path}
            </FileLink>
          </li>
        ))}
      </ol>
    </details>
  );
}

function Change({ id, reason, files, file_count }: RunChange): ReactNode {
  return (
    <div className="flex flex-col gap-2">
      {reason && <q className="text-muted italic">{reason}</q>}
      {files.map((file) => (
        <ChangedFile key={`${file.path} ${file.version}`} file={file} tense="done">
          {file.undone && <Badge>Undone</Badge>}
        </ChangedFile>
      ))}
      {file_count > files.length && (
        <p className="text-muted">And {counted(file_count - files.length, 'more file')}.</p>
      )}
      {(file_count === 0 || files.some(({ undone }) => !undone)) && <UndoChange id={id} />}
    </div>
  );
}

export function CallEntry({ call }: { call: RunCall }): ReactNode {
  const {
    at,
    tool,
    path,
    new_path,
    query,
    results,
    read,
    outcome,
    error,
    repeats,
    retry_of,
    duration_ms,
    changes,
  } = call;
  const { label, tone } = OUTCOMES[outcome];
  const subject = query === undefined ? [path, new_path].filter(Boolean).join(' → ') : `“${query}”`;
  return (
    <li className="flex flex-col gap-2 px-4 py-2.5 wrap-anywhere">
      <div className="flex flex-wrap items-baseline gap-x-2.5 gap-y-1">
        <time dateTime={at} className="text-xs text-muted tabular-nums">
          {new Date(at).toLocaleTimeString()}
        </time>
        <code className="font-mono text-xs font-medium">{tool}</code>
        <span className="mr-auto sm:hidden" />
        <span className="min-w-24 flex-1 max-sm:order-last max-sm:basis-full max-sm:empty:hidden">
          {read?.map((each) => (
            <FileLink key={each} path={each} className="link mr-2">
              {each}
            </FileLink>
          )) ??
            (changes.every(({ file_count }) => file_count === 0) && subject)}
        </span>
        {retry_of !== undefined && <Badge>Retry</Badge>}
        <Badge tone={tone}>
          {label}
          {error && `: ${spaced(error)}`}
          {repeats && ` × ${repeats + 1}`}
        </Badge>
        <span className="text-right sm:w-14 text-xs text-muted tabular-nums">
          {Math.ceil(duration_ms).toLocaleString('en')} ms
        </span>
      </div>
      <PolicyNotes {...call.policy} />
      {results && <Found results={results} />}
      {changes.map((change) => (
        <Change key={change.id} {...change} />
      ))}
    </li>
  );
}
