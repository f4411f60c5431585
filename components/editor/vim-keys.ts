import { Prec, type Extension } from '@codemirror/state';
import { drawSelection } from '@codemirror/view';
import { Vim, vim } from '@replit/codemirror-vim';
import { saveAll } from '../document/documents';

Vim.defineEx('write', 'w', () => void saveAll());

export const vimKeys: Extension = [Prec.high(vim()), drawSelection()];
