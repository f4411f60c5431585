import { useId, useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { DEFAULT_WIDTHS, prefer, usePreferences, type Side } from '../workspace/preferences';

const NARROWEST_PX = 230;
const WIDEST_SHARE = 0.4;
const STEP_PX = 24;

function widest(): number {
  return Math.round(innerWidth * WIDEST_SHARE);
}

function allowed(width: number): number {
  return Math.max(NARROWEST_PX, Math.min(Math.round(width), widest()));
}

/** A side pane and its resize handle. A library would add 17 KB to the 300 KB script budget of the first page. */
export function SidePanel({ side, children }: { side: Side; children: ReactNode }): ReactNode {
  const id = useId();
  const pane = useRef<HTMLDivElement>(null);
  const kept = usePreferences((preferences) => preferences.widths[side]);
  const [dragged, setDragged] = useState<number>();
  const width = dragged ?? kept;

  function keep(wanted: number): void {
    prefer({ widths: { ...usePreferences.getState().widths, [side]: allowed(wanted) } });
  }

  function onPointerMove({ currentTarget, pointerId, clientX }: PointerEvent): void {
    if (currentTarget.hasPointerCapture(pointerId))
      setDragged(allowed(side === 'left' ? clientX : innerWidth - clientX));
  }

  function onLetGo(): void {
    if (dragged !== undefined) keep(dragged);
    setDragged(undefined);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const now = pane.current?.offsetWidth ?? width;
    const step = side === 'left' ? STEP_PX : -STEP_PX;
    const wanted = { ArrowLeft: now - step, ArrowRight: now + step, Home: 0, End: Infinity }[event.key];
    if (wanted === undefined || event.altKey) return;
    event.preventDefault();
    keep(wanted);
  }

  const separator = (
    <div
      role="separator"
      tabIndex={0}
      aria-label={`Resize the ${side} pane`}
      aria-controls={id}
      aria-orientation="vertical"
      aria-valuemin={NARROWEST_PX}
      aria-valuemax={widest()}
      aria-valuenow={allowed(width)}
      className="separator"
      onPointerDown={({ button, currentTarget, pointerId }) =>
        button === 0 && currentTarget.setPointerCapture(pointerId)
      }
      onPointerMove={onPointerMove}
      onLostPointerCapture={onLetGo}
      onDoubleClick={() => keep(DEFAULT_WIDTHS[side])}
      onKeyDown={onKeyDown}
    />
  );
  return (
    <>
      {side === 'right' && separator}
      <div id={id} ref={pane} style={{ width, minWidth: NARROWEST_PX, maxWidth: `${WIDEST_SHARE * 100}%` }}>
        {children}
      </div>
      {side === 'left' && separator}
    </>
  );
}
