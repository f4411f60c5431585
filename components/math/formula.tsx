import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { drawFormula } from './draw-formula';
import { inTurn } from './in-turn';
import { useDefinitions } from './use-definitions';

export function Formula({ tex, display }: { tex: string; display: boolean }): ReactNode {
  const host = useRef<HTMLSpanElement>(null);
  // Joined into one string, so that a new array of the same definitions does not redraw the formula.
  const definitions = useDefinitions().join('\0');
  useLayoutEffect(() => {
    if (host.current && !host.current.firstChild) host.current.textContent = tex;
    return inTurn(() =>
      host.current?.replaceChildren(drawFormula(tex, display, definitions.split('\0').filter(Boolean))),
    );
  }, [tex, display, definitions]);
  return <span ref={host} dir="ltr" className={display ? 'formula is-display' : 'formula'} />;
}
