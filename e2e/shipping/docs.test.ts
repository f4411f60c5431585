import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

const tokensOf = (page: string) => new MarkdownIt().parse(readFileSync(join(ROOT, page), 'utf8'), {});

/** The targets of a page's links and images, except those on other sites. */
function relativeLinks(page: string): string[] {
  return tokensOf(page)
    .flatMap((token) => token.children ?? [])
    .map((token) => String(token.attrGet('href') ?? token.attrGet('src') ?? ''))
    .filter((target) => target && !URL.canParse(target))
    .map((target) => decodeURI(target));
}

/** The anchors that GitHub gives a page's headings. */
function anchors(page: string): string[] {
  return tokensOf(page)
    .filter((_, index, tokens) => tokens[index - 1]?.type === 'heading_open')
    .map((heading) => (heading.children ?? []).map((token) => token.content).join(''))
    .map((text) =>
      text
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
}

function resolves(link: string, page: string): boolean {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchors(target).includes(anchor));
}

it.each(['README.md', ...PAGES])('resolves every relative link and anchor in %s', (page) => {
  expect(relativeLinks(page).filter((link) => !resolves(link, page))).toEqual([]);
});

it("lists every page in the README's tables", () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const listed = [...readme.matchAll(/^\| \[[^\]]+\]\((docs\/[^)]+)\)/gm)].map(([, page]) => page);
  expect(listed.sort()).toEqual([...PAGES].sort());
});
