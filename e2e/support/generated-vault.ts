import fc from 'fast-check';

/** Few names and folders, so that links collide, capture and break often. */
const NAMES = [
  'Tea',
  'tea pot',
  'Tea-pot',
  'Purée',
  'Cafe\u0301',
  '100% C++',
  'v1.2 (old)',
  '図書 🌋',
  'Index',
];
const FOLDERS = ['', 'A/', 'B/', 'A/B/', 'Long name/'];

const name = fc.constantFrom(...NAMES);
export const folder = fc.constantFrom(...FOLDERS);
export const notePath = fc.tuple(folder, name).map(([where, what]) => `${where}${what}.md`);
export const attachmentPath = fc
  .tuple(folder, fc.constantFrom('cup.png', 'a b.pdf'))
  .map((parts) => parts.join(''));

const target = fc.oneof(
  name,
  name.map((text) => text.toUpperCase()),
  notePath,
  notePath.map((path) => `../${path}`),
  attachmentPath,
  fc.constantFrom('Chai', 'Heading one', 'Nowhere'),
);
const encode = (text: string) =>
  encodeURI(text).replace(/[()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

const line = fc.oneof(
  target.map((text) => `See [[${text}]] here.`),
  target.map((text) => `- [ ] [[${text}#Part|a label]]`),
  target.map((text) => `![[${text}]]`),
  target.map((text) => `[label](${encode(text)})`),
  target.map((text) => `\n| a |\n|---|\n| [[${text}\\|cell]] |\n`),
  target.map((text) => `\`[[${text}]]\` %% [[${text}]] %%`),
  fc.constantFrom('# Heading one', '# Tea', '## Part', '#tag #Tea/green', 'plain words', ''),
);
const frontmatter = fc.oneof(
  fc.constant(''),
  fc
    .constantFrom('aliases: [Chai]', 'title: Index', 'zip: 01234 # keep\ntags:\n  - tag', 'a: [oops')
    .map((yaml) => `---\n${yaml}\n---\n`),
  target.map((text) => `---\npairs: "[[${text}]]"\nat: 12:30\n---\n`),
);

export const noteText = fc
  .tuple(frontmatter, fc.array(line, { maxLength: 6 }))
  .map(([head, lines]) => head + lines.join('\n'));

const noteBytes = fc
  .tuple(noteText, fc.constantFrom('plain', 'plain', 'windows', 'utf16'))
  .map(([text, form]) => {
    if (form === 'plain') return Buffer.from(text);
    return Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, form === 'windows' ? 'utf8' : 'utf16le');
  });

export const vaultFiles = fc
  .tuple(
    fc.array(fc.tuple(notePath, noteBytes), { minLength: 6, maxLength: 16 }),
    fc.array(fc.tuple(attachmentPath, fc.uint8Array()), { maxLength: 3 }),
  )
  .map(([notes, attachments]): Record<string, Uint8Array> => Object.fromEntries([...notes, ...attachments]));
