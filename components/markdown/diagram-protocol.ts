export interface DiagramRequest {
  source: string;
  dark: boolean;
}

/** A node that links to a note. Its box is in percent of the picture. */
export interface DiagramLink {
  label: string;
  box: Record<'left' | 'top' | 'width' | 'height', string>;
}

export interface Drawing {
  svg: string;
  width: number;
  links: DiagramLink[];
}

export type DiagramAnswer = Drawing | { error: string };

export const DIAGRAM_PAGE = '/diagram';
export const DIAGRAM_READY = 'diagram-ready';
