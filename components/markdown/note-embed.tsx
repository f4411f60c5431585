import { use, useEffect, useRef, useState, type ReactNode } from 'react';
import { useVaultIndex } from '../api/vault-index';
import { FileLink } from '../ui/file-link';
import { displayName } from '../workspace/place';
import { EmbedTrail, trailStep } from './embed-trail';
import { NoteExcerpt } from './note-excerpt';

const MAX_DEPTH = 5;

/** Loads only once it is near the screen, since embeds of embeds can multiply without bound. */
export function NoteEmbed({ path, anchor }: { path: string; anchor?: string }): ReactNode {
  const trail = use(EmbedTrail);
  const exists = useVaultIndex()?.find(path) !== undefined;
  const frame = useRef<HTMLDivElement>(null);
  const [isNear, setNear] = useState(false);

  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setNear(true),
      { rootMargin: '100%', scrollMargin: '100%' },
    );
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  const isCycle = trail.includes(trailStep(path, anchor));
  const isCut = isCycle || trail.length > MAX_DEPTH;
  return (
    <div ref={frame} className="embed">
      <div className="embed-title">
        <FileLink path={path} anchor={anchor}>
          {displayName(path)}
          {anchor && ` › ${anchor}`}
        </FileLink>
        {isCut && (isCycle ? ' is already shown above' : ' is nested too deeply to show')}
      </div>
      {isNear && exists && !isCut && <NoteExcerpt path={path} anchor={anchor} />}
    </div>
  );
}
