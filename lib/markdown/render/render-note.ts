import MarkdownIt from 'markdown-it';
import { anchors } from './anchors';
import { bareUrls } from './bare-urls';
import { callouts } from './callouts';
import { cjkEmphasis } from './cjk-emphasis';
import { comments } from './comments';
import type { RenderContext, RenderEnv } from './context';
import { emptyItems } from './empty-items';
import { footnotes } from './footnotes';
import { highlights } from './highlights';
import { links } from './links';
import { math } from './math';
import { settleSpans, withoutStandIns } from './settle-spans';
import { strayHtml } from './stray-html';
import { tags } from './tags';
import { tasks } from './tasks';

export type { RenderContext };

const markdown = new MarkdownIt({ html: true });
for (const plugin of [
  bareUrls,
  links,
  tags,
  highlights,
  cjkEmphasis,
  math,
  comments,
  callouts,
  footnotes,
  tasks,
  emptyItems,
  anchors,
  strayHtml,
]) {
  markdown.use(plugin);
}

/** The HTML of a note's body. HTML written in the note passes through, so sanitise the result. */
export function renderNote(body: string, context: RenderContext): string {
  const { text, sourceLine } = settleSpans(body, context);
  const env: RenderEnv = { ...context, sourceLine };
  const options = { ...markdown.options, breaks: !context.strictLineBreaks };
  return withoutStandIns(markdown.renderer.render(markdown.parse(text, env), options, env));
}
