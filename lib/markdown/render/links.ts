import type { MarkdownIt, StateCore, StateInline, Token } from 'markdown-it';
import { internalDestination } from '../syntax/destination';
import { scanWikilink } from '../syntax/wikilink';
import { pushElement, renderEnv, setAttributes } from './context';
import { defaultLabel, embedOf, linkAttributes, sizedLabel, type Embed } from './vault-links';

const EXTERNAL = { class: 'external-link', rel: 'noopener noreferrer nofollow', target: '_blank' };
/** Obsidian embeds these pages in a frame. We show a link, since they would be broken as images. */
const FRAMED_PAGE = /^https?:\/\/(?:(?:www|m)\.)?(?:youtube\.com|youtu\.be|twitter\.com|x\.com)\//i;

export function links(md: MarkdownIt): void {
  md.inline.ruler.before('link', 'wikilink', wikilink);
  md.core.ruler.push('destinations', destinations);
}

function wikilink(state: StateInline, silent: boolean): boolean {
  const link = scanWikilink(state.src, state.pos);
  // markdown-it runs silently to measure a Markdown link's text, and would reject a link that holds another.
  if (!link || link.to > state.posMax || (silent && !link.embed)) return false;
  state.pos = link.to;
  if (silent) return true;
  const env = renderEnv(state.env);
  if (!link.embed) pushElement(state, 'a', linkAttributes(link, env), link.label ?? defaultLabel(link));
  else {
    const { tag, attributes, text } = embedOf(link, link.label ?? '', env);
    if (tag === 'img') setAttributes(state.push('element', tag, 0), attributes);
    else pushElement(state, tag, attributes, text);
  }
  return true;
}

function destinations(state: StateCore): void {
  for (const block of state.tokens) {
    block.children &&= block.children.flatMap((token) => {
      if (token.type === 'image') return embedTokens(state, imageEmbed(state, token));
      if (token.type !== 'link_open') return token;
      const href = String(token.attrGet('href'));
      const link = internalDestination(href);
      if (link) return setAttributes(token, linkAttributes(link, renderEnv(state.env)));
      return /^#?$/.test(href) ? token : setAttributes(token, EXTERNAL);
    });
  }
}

function imageEmbed({ md, env }: StateCore, image: Token): Embed {
  const src = String(image.attrGet('src'));
  const label = md.renderer.renderInlineAsText(image.children ?? [], md.options, env);
  const title = image.attrGet('title') ?? undefined;
  const link = internalDestination(src);
  if (link) {
    const embed = embedOf(link, label, renderEnv(env));
    return { ...embed, attributes: { ...embed.attributes, title } };
  }
  const { alt, width, height } = sizedLabel(label);
  if (FRAMED_PAGE.test(src)) return { tag: 'a', attributes: { href: src, ...EXTERNAL }, text: alt || src };
  return { tag: 'img', attributes: { src, width, height, alt, title }, text: '' };
}

function embedTokens({ Token }: StateCore, { tag, attributes, text }: Embed): Token[] {
  if (tag === 'img') return [setAttributes(new Token('element', tag, 0), attributes)];
  const content = new Token('text', '', 0);
  content.content = text;
  return [
    setAttributes(new Token('element_open', tag, 1), attributes),
    content,
    new Token('element_close', tag, -1),
  ];
}
