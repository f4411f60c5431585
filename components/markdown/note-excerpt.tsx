import { useQuery } from '@tanstack/react-query';
import { use, useMemo, type ReactNode } from 'react';
import { embeddedText } from '@/lib/markdown/sections';
import { noteQuery } from '../api/queries';
import { MacroScope } from '../math/macro-scope';
import { Loading } from '../ui/states';
import { EmbedTrail, trailStep } from './embed-trail';
import { Markdown } from './markdown';

interface Props {
  path: string;
  anchor?: string;
  /** Truncates longer text at the end of a line, for previews. */
  maxLength?: number;
}

function shortened(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const lineEnd = text.lastIndexOf('\n', maxLength);
  return `${text.slice(0, lineEnd > 0 ? lineEnd : maxLength)}\n\n…`;
}

/** Another note, or one section or block of it, kept up to date. */
export function NoteExcerpt({ path, anchor, maxLength = Infinity }: Props): ReactNode {
  const trail = use(EmbedTrail);
  const { data, error } = useQuery(noteQuery(path));
  const text = useMemo(
    () => data && (anchor ? embeddedText(data.content, anchor) : data.body),
    [data, anchor],
  );

  // A section may use macros that its note defines above it.
  const inherited = use(MacroScope);
  const macros = useMemo(
    () => (anchor ? [...inherited, { note: path }] : inherited),
    [inherited, anchor, path],
  );

  if (!data) return error ? <p className="text-muted">{error.message}</p> : <Loading label={path} />;
  if (text === undefined) return <p className="text-muted">This note has no “{anchor}”.</p>;
  if (!text.trim()) return <p className="text-muted">This note is empty.</p>;
  return (
    <EmbedTrail value={[...trail, trailStep(path, anchor)]}>
      <MacroScope value={macros}>
        <Markdown text={shortened(text, maxLength)} path={path} />
      </MacroScope>
    </EmbedTrail>
  );
}
