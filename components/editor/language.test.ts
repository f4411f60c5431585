import { ensureSyntaxTree } from '@codemirror/language';
import { EditorState } from '@codemirror/state';
import { IterMode } from '@lezer/common';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { block, numbered, strayMark, trailer } from '@/e2e/support/real-notes';
import { parseTree } from '@/lib/markdown/parse-tree';
import { noteLanguage } from './language';
import { noteSpans } from './parsing/note-spans';

function nodesOf(tree) {
  const nodes = [];
  const isTelling = /Heading|Wikilink$|^Tag$|Math|Comment|Code$|HTMLBlock|Strong|Table$/;
  tree.iterate({
    mode: IterMode.IgnoreMounts,
    enter: ({ name, from, to }) => void (isTelling.test(name) && nodes.push(`${name} ${from} ${to}`)),
  });
  return nodes;
}

it('reads a note as the index does, also while marks are typed and deleted', () => {
  const edit = fc.tuple(fc.nat(), fc.constantFrom('$$\n', '%%\n', '</pre>\n', '# ', '```\n', ''));
  fc.assert(
    fc.property(
      fc.array(fc.oneof(block, block, strayMark, trailer, fc.constant('## @')), {
        minLength: 20,
        maxLength: 120,
        size: 'max',
      }),
      fc.array(edit, { maxLength: 4 }),
      (blocks, edits) => {
        let state = EditorState.create({
          doc: numbered('n')(`@\n\n${blocks.join('\n\n')}`),
          extensions: noteLanguage(),
        });
        for (const [place, insert] of [[0, 'a'], ...edits]) {
          const { from, to } = state.doc.line(1 + (place % state.doc.lines));
          state = state.update({ changes: { from, to: insert ? from : to, insert } }).state;
          const tree = ensureSyntaxTree(state, state.doc.length, 60_000);
          expect(nodesOf(tree)).toEqual(nodesOf(parseTree(state.doc.toString()).tree));
        }
      },
    ),
    { seed: Number(process.env.SEED ?? 14), numRuns: Number(process.env.RUNS ?? 200) },
  );
});

it('finds the same spans after any key as when it reads the note anew', () => {
  const key = fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.constantFrom('a', 'word ', ' ', '.', '-', '#', '=', ':', ']', '|', '\\', '%', '$', ''),
  );
  fc.assert(
    fc.property(
      fc.array(fc.oneof(block, strayMark, trailer), { minLength: 3, maxLength: 12 }),
      fc.array(key, { minLength: 30, maxLength: 40 }),
      (blocks, keys) => {
        let state = EditorState.create({ doc: numbered('n')(blocks.join('\n\n')), extensions: noteSpans });
        for (const [place, removed, insert] of keys) {
          const from = (place * 7919) % (state.doc.length + 1);
          state = state.update({
            changes: { from, to: Math.min(state.doc.length, from + removed), insert },
          }).state;
          expect(state.field(noteSpans)).toEqual(
            EditorState.create({ doc: state.doc, extensions: noteSpans }).field(noteSpans),
          );
        }
      },
    ),
    { seed: Number(process.env.SEED ?? 14), numRuns: Number(process.env.RUNS ?? 200) },
  );
});
