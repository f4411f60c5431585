import type { Env, StateInline, Token } from 'markdown-it';
import type { LinkResolver } from '../resolve-link';

export interface RenderContext {
  path: string;
  resolve: LinkResolver;
  /** Joins lines as CommonMark does. By default every line break shows, as in Obsidian. */
  strictLineBreaks?: boolean;
  /** Passes HTML on as CommonMark does. By default stray tags are closed or shown as text. */
  verbatimHtml?: boolean;
}

export interface RenderEnv extends Env, RenderContext {
  /** The line of the body that a line of the parsed text came from. */
  sourceLine(line: number): number;
}

export function renderEnv(env: Env | undefined): RenderEnv {
  return env as RenderEnv;
}

export function setAttributes(token: Token, attributes: Record<string, string | number | undefined>): Token {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) token.attrSet(name, value);
  return token;
}

/** Adds an inline element that holds only text. */
export function pushElement(
  state: StateInline,
  tag: string,
  attributes: Record<string, string | number | undefined>,
  text = '',
): void {
  setAttributes(state.push('element_open', tag, 1), attributes);
  state.push('text', '', 0).content = text;
  state.push('element_close', tag, -1);
}

/** Markup that this renderer wrote itself. */
export function htmlToken(state: { Token: typeof Token }, html: string): Token {
  const token = new state.Token('html_inline', '', 0);
  token.content = html;
  return token;
}
