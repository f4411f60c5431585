import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import fuzzysort from 'fuzzysort';
import { folderOf } from '@/lib/markdown/paths';
import { queryClient, tagsQuery } from '../../api/queries';
import { vaultIndex } from '../../api/vault-index';
import { findFiles } from '../../search/find-files';
import { completeCommand } from '../controls/slash-menu';
import { editedDocument, editedPath } from '../note-facet';
import { anchorsAnywhere, anchorsIn } from './anchors';
import { insertLink } from './insert-link';

const MAX_OPTIONS = 50;

function isInCode({ state, pos }: CompletionContext): boolean {
  for (let node = syntaxTree(state).resolveInner(pos, -1); node.parent; node = node.parent) {
    if (/Code|Math|URL/.test(node.name)) return true;
  }
  return false;
}

function best<Item extends { label: string }>(typed: string, items: Item[]): Item[] {
  if (!typed) return items.slice(0, MAX_OPTIONS);
  return fuzzysort
    .go(typed, items, { key: 'label', limit: MAX_OPTIONS, threshold: 0.2 })
    .map(({ obj }) => obj);
}

function fileOptions(typed: string): Completion[] {
  return findFiles(vaultIndex(), typed, MAX_OPTIONS).map(({ path, label, isAlias }) => ({
    label,
    detail: isAlias ? `→ ${path}` : folderOf(path),
    apply: insertLink(path, isAlias ? { label } : {}),
  }));
}

async function linkOptions(context: CompletionContext, typed: string): Promise<Completion[]> {
  const [, target = '', sign, rest = ''] = /^([^#^]*)(##|\^\^|#?\^|#)?(.*)/.exec(typed) ?? [];
  if (!sign) return fileOptions(target);
  const kind = sign.includes('^') ? 'block' : 'heading';
  if (target === '' && (sign === '##' || sign === '^^')) return anchorsAnywhere(context, kind, rest);
  const path = vaultIndex().resolve(target.trim(), editedPath(context.state));
  const options = await anchorsIn(context, path, kind, rest);
  // In `Note#Heading#Subheading`, the last part is the one being typed.
  return kind === 'heading' ? best(rest.split('#').at(-1) ?? '', options) : options;
}

async function completeLink(context: CompletionContext): Promise<CompletionResult | null> {
  const match = context.matchBefore(/\[\[[^[\]|]*/);
  if (!match || isInCode(context)) return null;
  return { from: match.from + 2, options: await linkOptions(context, match.text.slice(2)), filter: false };
}

async function completeTag(context: CompletionContext): Promise<CompletionResult | null> {
  const match = context.matchBefore(/(?<=^|\s)#[\p{L}\p{N}\p{M}_/-]*/u);
  if (!match || isInCode(context) || context.matchBefore(/\[\[[^\]]*/)) return null;
  // A lone # that starts a line is far more often a heading.
  if (match.text === '#' && match.from === context.state.doc.lineAt(match.from).from && !context.explicit)
    return null;
  const tags = await queryClient.fetchQuery(tagsQuery).catch(() => []);
  const typed = match.text.slice(1);
  const options = tags
    .toSorted((a, b) => b.count - a.count)
    .map(({ tag, count }) => ({ label: tag, detail: String(count) }));
  const others = best(
    typed,
    options.filter(({ label }) => label !== typed),
  );
  // A tag typed in full comes first, or Enter would make a longer one of it. Saving lists a half-typed tag too.
  const isSavedHere = context.state.facet(editedDocument)[0]?.state.note?.tags.includes(typed) ?? false;
  const isKnown = tags.some(({ tag, count }) => tag === typed && count > Number(isSavedHere));
  const exact = isKnown && others.length > 0 ? options.filter(({ label }) => label === typed) : [];
  return { from: match.from + 1, options: [...exact, ...others], filter: false };
}

export const completions: Extension = autocompletion({
  override: [completeLink, completeTag, completeCommand],
  icons: false,
  activateOnTypingDelay: 30,
});
