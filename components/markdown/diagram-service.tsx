'use client';

import { useEffect, type ReactNode } from 'react';
import { DIAGRAM_READY, type DiagramAnswer, type DiagramRequest } from './diagram-protocol';

async function answerTo(request: DiagramRequest): Promise<DiagramAnswer> {
  try {
    return await (await import('./draw-diagram')).drawDiagram(request);
  } catch (error) {
    return { error: error instanceof Error ? error.message : 'The diagram could not be drawn.' };
  }
}

/** Runs inside the iframe that `diagram-frame.ts` opens, and draws diagrams on request. */
export function DiagramService(): ReactNode {
  useEffect(() => {
    // Mermaid's settings are global, so diagrams are drawn one at a time.
    let queue = Promise.resolve();
    function onMessage({ origin, data, ports: [port] }: MessageEvent<DiagramRequest>): void {
      if (origin === location.origin && port)
        queue = queue.then(async () => port.postMessage(await answerTo(data)));
    }
    addEventListener('message', onMessage);
    parent.postMessage(DIAGRAM_READY, location.origin);
    return () => removeEventListener('message', onMessage);
  }, []);
  return null;
}
