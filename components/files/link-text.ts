import { encodePath } from '@/lib/markdown/paths';
import { linkTextFor } from '@/lib/markdown/resolve-link';
import type { VaultSettings } from '@/lib/shapes/vault';
import { queryClient, settingsQuery } from '../api/queries';
import { vaultIndex } from '../api/vault-index';
import { displayName } from '../workspace/place';

function settings(): VaultSettings | undefined {
  return queryClient.getQueryData<VaultSettings>(settingsQuery.queryKey);
}

/** A link to `path` for the note at `sourcePath`, in the style that the vault's settings ask for. */
export function linkTo(path: string, sourcePath: string, { label = '', anchor = '' } = {}): string {
  const isSameNote = path === sourcePath && anchor !== '';
  const target = isSameNote
    ? ''
    : linkTextFor(path, sourcePath, vaultIndex().resolve, settings()?.link_format);
  if (!settings()?.markdown_links) {
    return `[[${target}${anchor && `#${anchor}`}${label && label !== target ? `|${label}` : ''}]]`;
  }
  const extension = target && path.endsWith('.md') && !target.endsWith('.md') ? '.md' : '';
  const destination = encodePath(target + extension) + (anchor && `#${encodeURIComponent(anchor)}`);
  const text = (label || anchor || displayName(path)).replace(/[[\]]/g, '\\$&');
  return `[${text}](${destination.replaceAll('(', '%28').replaceAll(')', '%29')})`;
}
