import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { syntaxTree } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import fuzzysort from 'fuzzysort';
import { folderOf, isNotePath } from '@/lib/markdown/paths';
import { outlineOf } from '@/lib/markdown/sections';
import { outlineQuery, queryClient, tagsQuery } from '../api/queries';
import { vaultIndex } from '../api/vault-index';
import { linkTo } from '../files/link-text';
import { findFiles } from '../search/find-files';
import { completeCommand } from './controls/slash-menu';
import { editedPath } from './note-facet';

const MAX_OPTIONS = 50;

function isInCode({ state, pos }: CompletionContext): boolean {
  for (let node = syntaxTree(state).resolveInner(pos, -1); node.parent; node = node.parent) {
    if (/Code|Math|URL/.test(node.name)) return true;
  }
  return false;
}

/** Replaces the whole `[[…]]` being typed, since the vault may prefer Markdown links. */
function insertLink(path: string, parts: { label?: string; anchor?: string }): Completion['apply'] {
  return (view: EditorView, _: Completion, from: number, to: number) => {
    const insert = linkTo(path, editedPath(view.state), parts);
    const closing =
      /^[^[\]]*\]\]/.exec(view.state.sliceDoc(to, view.state.doc.lineAt(to).to))?.[0].length ?? 0;
    const start = from - '[['.length;
    view.dispatch({
      changes: { from: start, to: to + closing, insert },
      selection: { anchor: start + insert.length },
      userEvent: 'input.complete',
    });
  };
}

function best<Item extends { label: string }>(typed: string, items: Item[]): Item[] {
  if (!typed) return items.slice(0, MAX_OPTIONS);
  return fuzzysort
    .go(typed, items, { key: 'label', limit: MAX_OPTIONS, threshold: 0.2 })
    .map(({ obj }) => obj);
}

async function headingOptions(
  { state }: CompletionContext,
  target: string,
  typed: string,
): Promise<Completion[]> {
  const path = vaultIndex().resolve(target.trim(), editedPath(state));
  if (!path || !isNotePath(path)) return [];
  const headings =
    path === editedPath(state)
      ? outlineOf(state.doc.toString())
      : await queryClient.fetchQuery(outlineQuery(path)).catch(() => []);
  const options = headings.map(({ text, level }) => {
    const anchor = text.replace(/[#|^[\]\s]+/g, ' ').trim();
    return { label: text, detail: `H${level}`, apply: insertLink(path, { anchor }) };
  });
  return best(typed, options);
}

function fileOptions(typed: string): Completion[] {
  return findFiles(vaultIndex(), typed, MAX_OPTIONS).map(({ path, label, isAlias }) => ({
    label,
    detail: isAlias ? `→ ${path}` : folderOf(path),
    apply: insertLink(path, isAlias ? { label } : {}),
  }));
}

async function completeLink(context: CompletionContext): Promise<CompletionResult | null> {
  const match = context.matchBefore(/\[\[[^[\]|]*/);
  if (!match || isInCode(context)) return null;
  const [target = '', ...anchor] = match.text.slice(2).split('#');
  const options =
    anchor.length > 0 ? await headingOptions(context, target, anchor.join(' ')) : fileOptions(target);
  return { from: match.from + 2, options, filter: false };
}

async function completeTag(context: CompletionContext): Promise<CompletionResult | null> {
  const match = context.matchBefore(/(?<=^|\s)#[\p{L}\p{N}\p{M}_/-]*/u);
  if (!match || isInCode(context) || context.matchBefore(/\[\[[^\]]*/)) return null;
  // A lone # that starts a line is far more often a heading.
  if (match.text === '#' && match.from === context.state.doc.lineAt(match.from).from && !context.explicit)
    return null;
  const tags = await queryClient.fetchQuery(tagsQuery).catch(() => []);
  const options = tags
    .toSorted((a, b) => b.count - a.count)
    .map(({ tag, count }) => ({ label: tag, detail: String(count) }))
    .filter(({ label }) => label !== match.text.slice(1));
  return { from: match.from + 1, options: best(match.text.slice(1), options), filter: false };
}

export const completions: Extension = autocompletion({
  override: [completeLink, completeTag, completeCommand],
  icons: false,
  activateOnTypingDelay: 30,
});
