import { ArrowLeft, ArrowRight, EllipsisVertical, History } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { ancestorsOf, isNotePath, nameOf } from '@/lib/markdown/paths';
import { fileMenu, showHistory } from '../files/file-menu';
import { IconButton } from '../ui/button';
import { showMenu } from '../workspace/overlays';
import { revealInTree, startRenaming } from '../workspace/panes';
import { displayName } from '../workspace/place';

const CRUMB = 'h-6 truncate rounded px-1 hover:bg-hover';

/** The bar above a note or file, with its path and its actions. */
export function FileHeader({ path, children }: { path: string; children?: ReactNode }): ReactNode {
  const within = isNotePath(path) ? 'note' : 'tree';
  return (
    <div className="@container flex h-10 shrink-0 items-center gap-0.5 px-2">
      <IconButton icon={ArrowLeft} label="Back" className="@max-md:hidden" onClick={() => history.back()} />
      <IconButton
        icon={ArrowRight}
        label="Forward"
        className="@max-md:hidden"
        onClick={() => history.forward()}
      />
      <nav aria-label="Location" className="flex min-w-0 flex-1 items-center px-1 text-muted">
        {ancestorsOf(path).map((folder) => (
          <Fragment key={folder}>
            <button
              type="button"
              className={`${CRUMB} min-w-6 shrink-1000 @max-md:hidden`}
              onClick={() => revealInTree(folder)}
            >
              {nameOf(folder)}
            </button>
            <span aria-hidden className="@max-md:hidden">
              /
            </span>
          </Fragment>
        ))}
        <button
          type="button"
          title="Rename"
          className={`${CRUMB} min-w-6 text-ink`}
          onClick={() => startRenaming(path, within)}
        >
          {displayName(path)}
        </button>
      </nav>
      {children}
      <IconButton
        icon={History}
        label="History"
        className="@max-md:hidden"
        onClick={() => showHistory(path)}
      />
      <IconButton
        icon={EllipsisVertical}
        label="More actions"
        onClick={(event) => showMenu(event, fileMenu(path, within))}
      />
    </div>
  );
}
