import MarkdownIt from 'markdown-it';
import { anchors } from './anchors';
import { bareUrls } from './bare-urls';
import { callouts } from './callouts';
import { collapseComments, comments } from './comments';
import type { RenderContext, RenderEnv } from './context';
import { emptyItems } from './empty-items';
import { footnotes } from './footnotes';
import { highlights } from './highlights';
import { links } from './links';
import { math } from './math';
import { tags } from './tags';
import { tasks } from './tasks';

export type { RenderContext };

const markdown = new MarkdownIt({ html: true });
for (const plugin of [
  bareUrls,
  links,
  tags,
  highlights,
  math,
  comments,
  callouts,
  footnotes,
  tasks,
  emptyItems,
  anchors,
]) {
  markdown.use(plugin);
}

/** The HTML of a note's body. HTML written in the note passes through, so sanitise the result. */
export function renderNote(body: string, context: RenderContext): string {
  const { text, sourceLine } = collapseComments(body);
  const env: RenderEnv = { ...context, sourceLine };
  const options = { ...markdown.options, breaks: !context.strictLineBreaks };
  return markdown.renderer.render(markdown.parse(text, env), options, env);
}
