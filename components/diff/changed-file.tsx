import { FileMinus, FilePen, FilePlus, FileSymlink, RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FileChange } from '@/lib/shapes/activity';
import { FileLink } from '../ui/file-link';
import { DiffView } from './diff-view';

export const ACTIONS = {
  create: { icon: FilePlus, done: 'Created', planned: 'Create' },
  update: { icon: FilePen, done: 'Edited', planned: 'Edit' },
  move: { icon: FileSymlink, done: 'Moved', planned: 'Move' },
  delete: { icon: FileMinus, done: 'Deleted', planned: 'Delete' },
  restore: { icon: RotateCcw, done: 'Restored', planned: 'Restore' },
};

interface Props {
  file: FileChange;
  tense: 'done' | 'planned';
  /** Shown after the file's name. */
  children?: ReactNode;
}

export function ChangedFile({ file: { path, old_path, action, diff }, tense, children }: Props): ReactNode {
  const { icon: Icon, [tense]: verb } = ACTIONS[action];
  const exists = tense === 'done' ? action !== 'delete' : action === 'update' || action === 'delete';
  return (
    <div className="flex flex-col gap-1.5">
      <p className="flex gap-2 wrap-anywhere">
        <Icon className="mt-0.5 text-muted" />
        <span>
          {verb} {old_path && `${old_path} to `}
          {exists ? (
            <FileLink path={path} className="link">
              {path}
            </FileLink>
          ) : (
            <span className="font-medium">{path}</span>
          )}{' '}
          {children}
        </span>
      </p>
      <DiffView diff={diff} />
    </div>
  );
}
