import MarkdownIt from 'markdown-it';
import { LINK_ADDRESS } from '../app-links';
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
// A link that may not be followed stays as it was written.
markdown.validateLink = (url) =>
  LINK_ADDRESS.test(url.trim()) || /^data:image\/(?:gif|png|jpeg|webp);/i.test(url);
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
