/** Completion of a link's heading or block: in one note (`[[Note#`, `[[Note#^`) or in any (`[[##`, `[[^^`). */
import type { Completion, CompletionContext } from '@codemirror/autocomplete';
import { linkableBlocks, type LinkableBlock } from '@/lib/markdown/linkable-blocks';
import { isNotePath } from '@/lib/markdown/paths';
import { outlineOf } from '@/lib/markdown/sections';
import { noteQuery, queryClient } from '../../api/queries';
import { request } from '../../api/request';
import { documentFor } from '../../document/documents';
import { withLineFeeds } from '../../document/edits';
import { isUnsaved } from '../../document/note-document';
import { attempt } from '../../ui/toasts';
import { displayName } from '../../workspace/place';
import { usePreferences } from '../../workspace/preferences';
import { editedPath } from '../note-facet';
import { insertLink, type Apply } from './insert-link';

const MOST_OPTIONS = 50;
/** Across the vault, a search picks the notes whose headings or blocks are offered. */
const MOST_NOTES = 20;
const MOST_WORDS = 8;
const SHOWN_CHARACTERS = 120;
const SEARCH_AFTER_MS = 120;

type Kind = 'heading' | 'block';

async function textOf({ state }: CompletionContext, path: string): Promise<string> {
  if (path === editedPath(state)) return state.doc.toString();
  const note = await queryClient.fetchQuery(noteQuery(path)).catch(() => undefined);
  return withLineFeeds(note?.content ?? '');
}

/** A block is found again by its text, since its note may have changed since it was offered. */
function unnamedLike({ text }: LinkableBlock, blocks: LinkableBlock[]): LinkableBlock[] {
  return blocks.filter((block) => block.text === text && !block.id);
}

/** Through the note's document, so that the edit is versioned, merged and kept like any other. */
function nameBlock(path: string, block: LinkableBlock, occurrence: number, id: string): Promise<void> {
  return attempt(async () => {
    const document = documentFor(path);
    await document.refresh();
    const note = document.state.text;
    const edit = unnamedLike(block, linkableBlocks(note))[occurrence]?.naming(id);
    if (!edit)
      throw new Error(
        `That block of “${displayName(path)}” has changed, so the link leads nowhere. Link it again.`,
      );
    document.edit(note.slice(0, edit.from) + edit.insert + note.slice(edit.from));
    await document.save();
    if (!isUnsaved(document.state)) await queryClient.invalidateQueries(noteQuery(path));
  });
}

function linkBlock(path: string, block: LinkableBlock, blocks: LinkableBlock[]): Apply {
  if (block.id) return insertLink(path, { anchor: `^${block.id}` });
  return (view, ...choice) => {
    const id = [...crypto.getRandomValues(new Uint8Array(3))]
      .map((byte) => byte.toString(16).padStart(2, '0'))
      .join('');
    const occurrence = unnamedLike(block, blocks).indexOf(block);
    if (path !== editedPath(view.state)) void nameBlock(path, block, occurrence, id);
    const own = path === editedPath(view.state) ? linkableBlocks(view.state.doc.toString()) : [];
    const naming = unnamedLike(block, own)[occurrence]?.naming(id);
    insertLink(path, { anchor: `^${id}` }, naming)(view, ...choice);
  };
}

async function optionsIn(context: CompletionContext, path: string, kind: Kind): Promise<Completion[]> {
  const text = await textOf(context, path);
  if (kind === 'heading') {
    return outlineOf(text).map(({ text: label, level }) => {
      const anchor = label.replace(/[#|^[\]\s]+/g, ' ').trim();
      return { label, detail: `H${level}`, apply: insertLink(path, { anchor }) };
    });
  }
  const blocks = linkableBlocks(text);
  const typed = context.matchBefore(/\[\[[^[\]]*/)?.text ?? '';
  return blocks
    .filter((block) => !(path === editedPath(context.state) && block.text.includes(typed)))
    .map((block) => ({
      label: `${block.text} ${block.id ?? ''}`,
      displayLabel: block.text.replace(/\s+/g, ' ').slice(0, SHOWN_CHARACTERS),
      detail: block.id && `^${block.id}`,
      apply: linkBlock(path, block, blocks),
    }));
}

function wordsOf(typed: string): string[] {
  return (typed.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? []).slice(0, MOST_WORDS);
}

function having(words: string[], options: Completion[]): Completion[] {
  return options.filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
}

export async function anchorsIn(
  context: CompletionContext,
  path: string | undefined,
  kind: Kind,
  typed: string,
): Promise<Completion[]> {
  if (!path || !isNotePath(path)) return [];
  const options = await optionsIn(context, path, kind);
  return kind === 'heading' ? options : having(wordsOf(typed), options).slice(0, MOST_OPTIONS);
}

async function notesWith(words: string[], kind: Kind): Promise<string[]> {
  if (words.length === 0)
    return usePreferences.getState().recentFiles.filter(isNotePath).slice(0, MOST_NOTES);
  const starts = words.map((word) => `${word}*`).join(' ');
  const q = kind === 'heading' ? `${starts} line:(/^#+ / ${starts})` : `block:(${starts})`;
  const parameters = new URLSearchParams({ q, limit: String(MOST_NOTES) });
  const found = await request<{ results: { path: string }[] }>('GET', `/api/search?${parameters}`).catch(
    () => undefined,
  );
  return found?.results.map(({ path }) => path).filter(isNotePath) ?? [];
}

export async function anchorsAnywhere(
  context: CompletionContext,
  kind: Kind,
  typed: string,
): Promise<Completion[]> {
  context.addEventListener('abort', () => undefined, { onDocChange: true });
  await new Promise((resolve) => setTimeout(resolve, SEARCH_AFTER_MS));
  if (context.aborted) return [];
  const words = wordsOf(typed);
  const paths = new Set([editedPath(context.state), ...(await notesWith(words, kind))]);
  const lists = await Promise.all(
    [...paths].map(async (path) =>
      having(words, await optionsIn(context, path, kind)).map((option) => ({
        ...option,
        detail: displayName(path),
      })),
    ),
  );
  return lists.flat().slice(0, MOST_OPTIONS);
}
