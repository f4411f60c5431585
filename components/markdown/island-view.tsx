import { ImageOff } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { onDemand } from '../ui/on-demand';
import { CodeBlock } from './code-block';
import type { IslandContent } from './islands';
import { PdfFrame } from './pdf-frame';
import { Remote } from './remote';

const Formula = onDemand(async () => (await import('../math/formula')).Formula);
const Diagram = onDemand(async () => (await import('./diagram')).Diagram);
const NoteEmbed = onDemand(async () => (await import('./note-embed')).NoteEmbed);
const QueryBlock = onDemand(async () => (await import('../search/query-block')).QueryBlock);

export const IslandView = memo(function IslandView({ content }: { content: IslandContent }): ReactNode {
  switch (content.kind) {
    case 'code':
      if (content.language === 'mermaid') return <Diagram source={content.code} />;
      if (content.language === 'query') return <QueryBlock query={content.code} />;
      return <CodeBlock {...content} />;
    case 'math':
      return <Formula {...content} />;
    case 'embed':
      return <NoteEmbed {...content} />;
    case 'pdf':
      return <PdfFrame {...content} />;
    case 'remote':
      return <Remote {...content} />;
    case 'missing':
      return (
        <span className="held-media" title="This file is not in the vault">
          <ImageOff />
          <span className="truncate">{content.name || 'Missing file'}</span>
        </span>
      );
  }
});
