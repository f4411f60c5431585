import { Prec, type Extension } from '@codemirror/state';
import { drawSelection, ViewPlugin } from '@codemirror/view';
import { getCM, Vim, vim } from '@replit/codemirror-vim';
import { saveAll } from '../document/documents';
import { guardedLength } from './frontmatter-guard';

Vim.defineEx('write', 'w', () => void saveAll());

/** To Vim the note starts at its body. Else `O` and `:%s` aim at the frontmatter, and their text lands below it. */
const startAtBody = ViewPlugin.define((view) => {
  const editor = getCM(view);
  if (editor) editor.firstLine = (): number => view.state.doc.lineAt(guardedLength(view.state)).number - 1;
  return {};
});

export const vimKeys: Extension = [Prec.high(vim()), startAtBody, drawSelection()];
