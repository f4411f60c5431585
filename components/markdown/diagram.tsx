import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useVaultIndex } from '../api/vault-index';
import { FileLink } from '../ui/file-link';
import { useIsDark } from '../ui/hooks';
import { Loading } from '../ui/states';
import { CodeBlock } from './code-block';
import { drawInFrame } from './diagram-frame';

/** Shown in an `<img>`, where an SVG cannot run scripts, load resources or restyle the page. */
export function Diagram({ source }: { source: string }): ReactNode {
  const dark = useIsDark();
  const index = useVaultIndex();
  const { data, error } = useQuery({
    queryKey: ['diagram', source, dark],
    queryFn: () => drawInFrame({ source, dark }),
    staleTime: 'static',
  });

  if (error) {
    return (
      <>
        <CodeBlock code={source} language="" />
        <p className="text-sm text-danger">This diagram cannot be drawn. {error.message.split('\n')[0]}</p>
      </>
    );
  }
  if (!data) return <Loading label="the diagram" />;
  return (
    <div className="relative mx-auto max-w-full" style={{ width: data.width }}>
      <img
        src={`data:image/svg+xml,${encodeURIComponent(data.svg)}`}
        alt={`Diagram: ${source.slice(0, 300)}`}
      />
      {data.links.map(({ label, box }, position) => {
        const path = index?.resolve(label, '');
        return (
          path && <FileLink key={position} path={path} aria-label={label} className="absolute" style={box} />
        );
      })}
    </div>
  );
}
