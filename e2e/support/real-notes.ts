/** Generators of notes shaped as people and plugins save them. `numbered` makes each `@` a word of its own. */
import fc from 'fast-check';

export const KANBAN_SETTINGS =
  '%% kanban:settings\n```\n{"kanban-plugin":"board","list-collapse":[false]}\n```\n%%';
export const DRAWING =
  '%%\n## Drawing\n```compressed-json\nN4KAkARALgngDgUwgLgAQQQDwMYEMA2AlgCYBOuA7hADTgQBuCpAzoQPYB2K\n\nqATLZMzYBXUtiRoIACyhQ4zZAHoFAc0JRJQgEYA6bGwC2CgF7N6hbEcK4OCt\n```\n%%';

const BLOCKS = [
  '@',
  '@ [[@]] #@\n@',
  '@ ^@',
  '**注意：**@',
  '- @\n- @',
  '- [ ] @\n\t- [x] [[@]] ^@',
  '* @\n\n  @',
  '1. @\n2. @',
  '3. @',
  '1. @\n    $$\n    @^2\n  $$',
  '- @\n  $$\n  @ = 1\n  - @\n  $$',
  '> @\n> @',
  '> [!tip]- @\n> - @',
  '> [!note] @\n> $$\n@\n> $$',
  '> [!example]\n> ```sql\n@\n> ```',
  '| @ | @ |\n|---|:-:|\n| [[@\\|@]] | @ |',
  '| @ |\n|---|\n| @ |\n\n^@',
  '```sh\n# @\n\n@\n```',
  '$$\n@\n=\n@\n\n$$',
  '@ $$\\frac{@}{2}\n\n@\n$$',
  '<details>\n<summary>@</summary>\n\n@\n\n</details>',
  '<div align="center">@</div>',
  '@ List<String> @',
  '@ %% @ %%',
  '@\n\n---\n\n@',
  '%% @\n\n# @ %%\n\n@',
  '![[@.png]]',
];

export const block = fc.constantFrom(...BLOCKS);

/** What follows a section's text and is not the section's. */
export const trailer = fc.constantFrom(
  '---',
  '***',
  '%% @ %%',
  '%%\n@\n\n@\n%%',
  '<!-- @ -->',
  '[^@]: @',
  '[^@]: @\n    @',
  '[@]: https://example.com/@',
);

/** The frontmatter of a note, and the data that its plugin keeps at the end. */
export const kindOfNote = fc.constantFrom(
  { head: '', data: '' },
  { head: '---\ntags: [a]\n---\n', data: '' },
  { head: '---\n\nkanban-plugin: board\n\n---\n\n', data: KANBAN_SETTINGS },
  { head: '---\nexcalidraw-plugin: parsed\n---\n', data: DRAWING },
);

/** Makes a function that turns each `@` into a word that it has not given before. */
export function numbered(prefix: string) {
  let count = 0;
  return (shape: string) => shape.replace(/@/g, () => `${prefix}${count++}z`);
}

/** A mark that nothing closes, other than a code fence or a comment. */
export const strayMark = fc.constantFrom(
  ...['$$', '$$\n@^2', '$$@', '@ $$', '- $$\n  @', '> $$\n> @', '1. @\n    $$\n    @\n\n  @', '$@'],
  ...[
    '@ <title> @',
    '<title>',
    '<textarea>',
    '<script>',
    '<style>\n@',
    '<pre>',
    '<?php @',
    '<![CDATA[',
    '<!DOCTYPE',
  ],
  ...[
    '<iframe src="https://example.com"/>',
    '@ <video> @',
    '<select>',
    '<template>',
    '@ <svg>',
    '<table><tr><td>@',
  ],
  ...['<details>', '<div class="@>', '@ <a href="@">', '@ <b>', '<center>@', '@ <!-- @', '<div>\n<!-- @'],
  ...['**@', '==@', '`@', '[[@', '[@](', '^[@', '~~@'],
);
