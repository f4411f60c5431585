import { markdown } from '@codemirror/lang-markdown';
import { Language } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import type { Input } from '@lezer/common';
import { classHighlighter, styleTags, tagHighlighter, tags } from '@lezer/highlight';
import type { MarkdownConfig } from '@lezer/markdown';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { obsidianSyntax } from '@/lib/markdown/syntax';
import { findLanguage } from '../markdown/highlight';
import { colourSyntax } from './parsing/colour-syntax';
import { MaskingParser } from './parsing/masking-parser';
import { noteSpans } from './parsing/note-spans';
import { parseAhead } from './parsing/parse-ahead';

const MAX_FRONTMATTER_LENGTH = 70_000;

const frontmatterSyntax: MarkdownConfig = {
  defineNodes: [{ name: 'Frontmatter', block: true }],
  parseBlock: [
    {
      name: 'Frontmatter',
      before: 'IndentedCode',
      parse(context, line) {
        if (context.lineStart > 0 || line.pos > 0 || !line.text.startsWith('---')) return false;
        // A Lezer block parser cannot backtrack over lines, so look ahead for the closing fence in the raw
        // input.
        const { input } = context as unknown as { input: Input };
        let start = input.chunk(0);
        if (splitFrontmatter(start).bodyOffset === 0)
          start = input.read(0, Math.min(input.length, MAX_FRONTMATTER_LENGTH));
        const { bodyOffset } = splitFrontmatter(start);
        if (bodyOffset === 0) return false;
        while (context.lineStart < bodyOffset && context.nextLine());
        context.addElement(
          context.elt('Frontmatter', 0, start[bodyOffset - 1] === '\n' ? bodyOffset - 1 : bodyOffset),
        );
        return true;
      },
    },
  ],
  props: [styleTags({ 'Highlight/...': tags.special(tags.content) })],
};

const markdownClasses = tagHighlighter([
  { tag: tags.processingInstruction, class: 'md-mark' },
  { tag: tags.strikethrough, class: 'md-strike' },
  { tag: tags.monospace, class: 'md-code' },
  { tag: tags.special(tags.content), class: 'md-highlight' },
]);

export function noteLanguage(): Extension {
  const { language, support } = markdown({
    extensions: [obsidianSyntax, frontmatterSyntax],
    codeLanguages: findLanguage,
    completeHTMLTags: false,
    addKeymap: false,
    pasteURLAsLink: false,
  });
  return [
    noteSpans,
    parseAhead,
    new Language(language.data, new MaskingParser(language.parser), [], language.name),
    support,
    colourSyntax([classHighlighter, markdownClasses]),
  ];
}
