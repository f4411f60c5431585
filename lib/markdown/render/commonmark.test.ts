import { tests } from 'commonmark-spec';
import { expect, it } from 'vitest';
import { renderNote } from './render-note';

/** The examples that Tephra reads differently on purpose. docs/notes.md explains each kind. */
const DIFFERENCES = {
  'double brackets are a wikilink': [548, 559, 590],
  'a hash before a word is a tag': [64],
  'a bare address is a link': [602, 608, 611, 612],
};

/** Addresses are left out because links into the vault are rewritten; the rest are the app's own attributes. */
function comparable(html) {
  return html
    .replace(/ (?:data-[a-z]+|rel|target|class(?!="language-))="[^"]*"/g, '')
    .replace(/ (?:href|src)="(?![a-z][a-z\d+.-]*:)[^"]*"/gi, '')
    .replace(/ alt="(?:image\.png)?"/g, '')
    .replace(/ \/>/g, '>')
    .replace(/>\n</g, '><');
}

it('renders the examples of the CommonMark specification, apart from the listed differences', () => {
  const context = { path: 'Note.md', resolve: () => 'image.png', strictLineBreaks: true, verbatimHtml: true };
  const withTabs = (text) => text.replaceAll('→', '\t');
  const differing = tests.filter(
    ({ markdown, html }) =>
      comparable(renderNote(withTabs(markdown), context)) !== comparable(withTabs(html)),
  );
  expect(tests.length).toBeGreaterThan(600);
  expect(differing.map(({ number }) => number)).toEqual(
    Object.values(DIFFERENCES)
      .flat()
      .toSorted((a, b) => a - b),
  );
});
