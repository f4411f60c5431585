import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { seededRandom, times } from './stats.mjs';

const COMMON =
  'the of and to a in is for that with on it as this are you be can or from by note at how an your'.split(
    ' ',
  );
const SYLLABLES = [...'bdfgklmnprstvz'].flatMap((consonant) =>
  [...'aeiou'].map((vowel) => consonant + vowel),
);

function save(folder, path, text) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

/** Every visible note's text, by its path. */
export function readNotes(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll(sep, '/'));
  const notes = paths.filter((path) => path.endsWith('.md') && !/(^|\/)\./.test(path)).sort();
  return new Map(notes.map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

/** Words, links and tags follow Zipf's law, and lengths are log-normal with a few long notes. */
export function generateVault(folder, count, seed = 1) {
  const random = seededRandom(seed);
  const zipf = (size) => Math.floor(size ** random()) - 1;
  const spell = (rank) =>
    SYLLABLES[rank % SYLLABLES.length] +
    (rank < SYLLABLES.length ? '' : spell(Math.floor(rank / SYLLABLES.length)));
  const word = (rank = zipf(60_000)) => COMMON[rank] ?? spell(rank * 7);
  const titles = times(count).map(
    (index) => `${word(100 + zipf(5000))} ${word(100 + zipf(5000))} ${spell(index)}`,
  );

  const sentence = () =>
    times(6 + Math.floor(random() * 14))
      .map(() => (random() < 0.015 ? `[[${titles[zipf(count)]}]]` : word()))
      .join(' ');
  const block = () => {
    const kind = random();
    if (kind < 0.15) return `## ${word()} ${word()}`;
    if (kind < 0.35)
      return times(3)
        .map(() => `- ${kind < 0.2 ? '[ ] ' : ''}${sentence()}`)
        .join('\n');
    return times(1 + Math.floor(random() * 4))
      .map(() => `${sentence()}.`)
      .join(' ');
  };
  for (const title of titles) {
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    const blocks = times(Math.ceil(Math.exp(1.9 + 1.1 * normal))).map(block);
    const properties = `tags: [${word(30 + zipf(200))}, ${word(30 + zipf(200))}]\nrating: ${zipf(6)}`;
    save(
      folder,
      `${word(50 + zipf(12))}/${word(70 + zipf(20))}/${title}.md`,
      `---\n${properties}\n---\n# ${title}\n\n${blocks.join('\n\n')}\n`,
    );
  }
}

/** The vault and renamed copies of its notes. Each copy links within itself, so a note keeps its backlinks. */
export function multiplyVault(source, folder, factor) {
  cpSync(source, folder, { recursive: true });
  const notes = readNotes(source);
  for (let copy = 2; copy <= factor; copy++) {
    const renamed = (path) => `${posix.basename(path, '.md')} ~${copy}`;
    for (const [path, text] of notes) {
      const linked = text.replace(/\[\[([^[\]|#\\\n]+)/g, (_, target) => `[[${renamed(target)}`);
      save(folder, `Copy ${copy}/${posix.dirname(path)}/${renamed(path)}.md`, linked);
    }
  }
}
