/**
 * Obsidian's Markdown for Lezer. Besides CommonMark's nodes and GFM's (Table, TableHeader, TableRow,
 * TableCell, TableDelimiter, Strikethrough, StrikethroughMark, and URL for a bare address), a tree has:
 *
 * - Wikilink, Embed: WikilinkMark (`[[`, `![[`, `|`, `]]`), WikilinkTarget (with its anchor), WikilinkLabel
 * - Tag, BlockId
 * - Highlight: HighlightMark
 * - NoteComment, NoteCommentBlock: NoteCommentMark
 * - InlineMath, DisplayMath (`$$…$$` within a paragraph), MathBlock: MathMark
 * - Task: TaskMarker
 * - CalloutMarker (`[!tip]-`), which starts the first Paragraph of a Blockquote
 * - FootnoteReference; FootnoteDefinition: FootnoteLabel, then blocks
 *
 * Configure it on the CommonMark parser, not on one that already has GFM, and give it text from
 * `maskForLezer`.
 */
import { styleTags, tags } from '@lezer/highlight';
import { Strikethrough, Table, type MarkdownExtension } from '@lezer/markdown';
import { bareUrlSyntax } from './bare-url';
import { blockBounds } from './block-bounds';
import { blockIdSyntax } from './block-id';
import { calloutSyntax } from './callout';
import { cjkEmphasisSyntax } from './cjk-emphasis';
import { commentSyntax } from './comment';
import { footnoteSyntax } from './footnote';
import { highlightSyntax } from './highlight';
import { htmlBlockSyntax } from './html-block';
import { inlineBounds } from './inline-bounds';
import { mathSyntax } from './math';
import { tagSyntax } from './tag';
import { taskSyntax } from './task';
import { wikilinkSyntax } from './wikilink';

const highlighting = styleTags({
  'Wikilink/... Embed/...': tags.link,
  'WikilinkMark HighlightMark MathMark': tags.processingInstruction,
  'Tag BlockId FootnoteReference FootnoteLabel': tags.labelName,
  'NoteComment/... NoteCommentBlock/...': tags.comment,
  'InlineMath DisplayMath MathBlock': tags.monospace,
  'TaskMarker CalloutMarker': tags.atom,
});

export const obsidianSyntax: MarkdownExtension = [
  Table,
  Strikethrough,
  cjkEmphasisSyntax,
  taskSyntax,
  bareUrlSyntax,
  wikilinkSyntax,
  tagSyntax,
  blockIdSyntax,
  highlightSyntax,
  commentSyntax,
  mathSyntax,
  calloutSyntax,
  footnoteSyntax,
  htmlBlockSyntax,
  blockBounds,
  inlineBounds,
  { props: [highlighting] },
];
