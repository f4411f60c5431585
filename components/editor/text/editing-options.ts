import { Facet } from '@codemirror/state';

export interface EditingOptions {
  /** Live preview, as opposed to source. */
  isLive: boolean;
  hasVimKeys: boolean;
  pairsMarks: boolean;
  convertsHtml: boolean;
}

export const editingOptions = Facet.define<EditingOptions, EditingOptions>({
  combine: ([options]) =>
    options ?? { isLive: false, hasVimKeys: false, pairsMarks: true, convertsHtml: true },
});
