import { createContext } from 'react';

export function trailStep(path: string, anchor = ''): string {
  return `${path}#${anchor}`;
}

/** The notes and sections around the text being drawn, outermost first. */
export const EmbedTrail = createContext<string[]>([]);
