import { useQuery } from '@tanstack/react-query';
import { File, FileQuestionMark } from 'lucide-react';
import type { ReactNode } from 'react';
import { extensionOf, nameOf } from '@/lib/markdown/paths';
import { fileTextQuery } from '../api/queries';
import { routeTo } from '../api/request';
import { useVaultIndex } from '../api/vault-index';
import { fileKind } from '../files/file-kind';
import { download } from '../files/file-menu';
import { CodeBlock } from '../markdown/code-block';
import { PdfFrame } from '../markdown/pdf-frame';
import { Button } from '../ui/button';
import { EmptyState, Loading, Pending } from '../ui/states';
import { FileHeader } from './file-header';

const LANGUAGES: Record<string, string> = { base: 'yaml', canvas: 'json' };
const MAX_SHOWN_LENGTH = 500_000;

function TextFile({ path }: { path: string }): ReactNode {
  const query = useQuery(fileTextQuery(path));
  if (query.data === undefined) return <Pending query={query} label="the file" />;
  const extension = extensionOf(path);
  const isCut = query.data.length > MAX_SHOWN_LENGTH;
  return (
    <div className="note-scroller">
      <article className="note-page">
        <h1 className="note-title">{nameOf(path)}</h1>
        <p className="mb-4 text-ui text-muted">
          {isCut
            ? 'Only the start of this file is shown. Download it to see the rest.'
            : 'Shown as text, for reading only.'}
        </p>
        <CodeBlock
          code={query.data.slice(0, MAX_SHOWN_LENGTH)}
          language={LANGUAGES[extension] ?? extension}
        />
      </article>
    </div>
  );
}

function FileContent({ path }: { path: string }): ReactNode {
  const url = routeTo('files', path);
  switch (fileKind(path)) {
    case 'text':
      return <TextFile path={path} />;
    case 'image':
      return <img src={url} alt={nameOf(path)} className="min-h-0 flex-1 object-scale-down p-6" />;
    case 'audio':
      return <audio src={url} controls className="m-auto" />;
    case 'video':
      return <video src={url} controls className="m-auto min-h-0 p-6" />;
    case 'pdf':
      return <PdfFrame path={path} />;
    default:
      return (
        <EmptyState icon={File} title={nameOf(path)} text="This kind of file cannot be shown here.">
          <Button onClick={() => download(url, nameOf(path))}>Download</Button>
        </EmptyState>
      );
  }
}

export function FileView({ path }: { path: string }): ReactNode {
  const index = useVaultIndex();
  if (!index) return <Loading label="the file" />;
  if (!index.find(path)) {
    return (
      <EmptyState
        icon={FileQuestionMark}
        title={`“${nameOf(path)}” does not exist`}
        text="It may have been moved or deleted."
      />
    );
  }
  return (
    <>
      <FileHeader path={path} />
      <FileContent path={path} />
    </>
  );
}
