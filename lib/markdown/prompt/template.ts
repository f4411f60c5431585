import type { PromptRole } from '../../shapes/prompts';
import { findHeadingSections } from '../heading-sections';
import { type BodyTree, parseTree } from '../parse-tree';
import { scanBody } from '../scan-body';
import { lineStartAt, type Range } from '../text';

export interface Embed {
  written: string;
  target: string;
  anchor?: string;
}

/** Text with unfilled placeholders, and the embeds between it. */
export type Template = (string | Embed)[];

export interface Turn {
  role: PromptRole;
  template: Template;
}

const ROLE_HEADING = /^(system|user|assistant):?$/i;
const LONGER_ROLE_HEADING = /^(system|user|assistant)(?: (?:prompt|message))?:?$/i;

type Cut = Range & { embed?: Embed };

/** The embeds, and the `%%comments%%`, which are for the author alone. */
function findCuts(text: string, body: BodyTree): Cut[] {
  const cuts: Cut[] = scanBody(body)
    .links.filter(({ embed }) => embed)
    .map(({ from, to, target, anchor }) => ({
      from,
      to,
      embed: { written: text.slice(from, to), target, anchor },
    }));
  body.tree.iterate({
    enter({ name, from, to }) {
      if (name !== 'NoteComment' && name !== 'NoteCommentBlock') return true;
      const fillsLines = lineStartAt(text, from) === from && text[to] === '\n';
      cuts.push({ from, to: fillsLines ? to + 1 : to });
      return false;
    },
  });
  return cuts.sort((a, b) => a.from - b.from);
}

function templateOf(text: string, cuts: readonly Cut[], { from, to }: Range): Template {
  const template: Template = [];
  let [position, run] = [from, ''];
  for (const cut of cuts) {
    if (cut.from < position || cut.from >= to) continue;
    run += text.slice(position, cut.from);
    position = cut.to;
    if (!cut.embed) continue;
    template.push(run, cut.embed);
    run = '';
  }
  template.push(run + text.slice(position, to));
  // Trim before filling, so that spaces at the ends of a value are kept.
  template[0] = (template[0] as string).replace(/^\s*\n/, '');
  template.push((template.pop() as string).trimEnd());
  return template.filter((part) => part !== '');
}

function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** An embedded note's text. Its headings start no turn. */
export function readTemplate(markdown: string): Template {
  const text = withPlainLineEnds(markdown);
  return templateOf(text, findCuts(text, parseTree(text)), { from: 0, to: text.length });
}

/** A prompt's body: one turn of the user's, or one for each heading that names a role. */
export function readTurns(markdown: string): Turn[] {
  const text = withPlainLineEnds(markdown);
  const body = parseTree(text);
  const cuts = findCuts(text, body);
  const headings = findHeadingSections(text, body).filter(({ contained }) => !contained);
  // A lone "User message" is more likely a label within plain text than the start of a turn.
  const named = headings.filter((heading) => LONGER_ROLE_HEADING.test(heading.text));
  const starts = named.length > 1 ? named : named.filter((heading) => ROLE_HEADING.test(heading.text));

  // In a chat, a heading that opens the note is its title and no part of any turn.
  const [first] = headings;
  const isTitle = starts.length > 0 && first?.level === 1 && text.slice(0, first.from).trim() === '';
  const opening = { text: 'user', contentFrom: isTitle && first !== starts[0] ? first.contentFrom : 0 };
  return [opening, ...starts]
    .map((start, index) => ({
      role: start.text.toLowerCase().replace(/[ :].*/, '') as PromptRole,
      template: templateOf(text, cuts, { from: start.contentFrom, to: starts[index]?.from ?? text.length }),
    }))
    .filter(({ template }) => template.length > 0);
}
