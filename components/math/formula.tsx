import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { drawFormula } from './draw-formula';
import { inTurn } from './in-turn';
import { useDefinitions } from './use-definitions';

export function Formula({ tex, display }: { tex: string; display: boolean }): ReactNode {
  const host = useRef<HTMLSpanElement>(null);
  // As one string, so that the same definitions do not draw the formula again.
  const definitions = useDefinitions().join('\0');
  useLayoutEffect(() => {
    if (host.current && !host.current.firstChild) host.current.textContent = tex;
    return inTurn(() =>
      host.current?.replaceChildren(drawFormula(tex, display, definitions.split('\0').filter(Boolean))),
    );
  }, [tex, display, definitions]);
  return <span ref={host} dir="ltr" className={display ? 'formula is-display' : 'formula'} />;
}
