import { posix } from 'node:path';
import fc from 'fast-check';
import { folderOf, isNotePath, nameOf, withoutNoteExtension } from '@/lib/markdown/paths';
import type { Files } from './files';
import { append, type Call, move, remove, removeFolder, replace, write } from './run-calls';

/** So few that paths are often left, taken again and shared by name. */
const FOLDERS = ['', 'Log/', 'Old work/', 'Log/2031/'];
const NAMES = ['Today', 'Tea pot', 'Plan', '図書'];
const PATHS = FOLDERS.flatMap((folder) => NAMES.map((name) => `${folder}${name}.md`));

/** Blocks as people's notes have them. Each holds a word and a link. */
const BLOCKS = [
  (word, link) => `A paragraph with ${word} and ${link}.`,
  (word, link) => `## Doing\n\n- [ ] ${word} ${link}\n\t- [x] a part`,
  (word, link) => `> [!tip] ${word}\n> See ${link}`,
  (word, link) => `| a | b |\n|---|---|\n| ${word} | ${link.replace('|', '\\|')} |`,
  (word, link) => `Noted.[^${word.slice(1)}]\n\n[^${word.slice(1)}]: ${word} ${link}`,
  (word, link) => `1. $x^2$ ${word} ${link}\n\n\`[[Today]]\` %% [[Plan]] %%`,
];

export const act = fc.record({
  kind: fc.constantFrom(
    ...'write write append append replace cut move move move moveFolder delete deleteFolder'.split(' '),
  ),
  /** Each picks from what exists by then. */
  picks: fc.array(fc.nat(999), { minLength: 6, maxLength: 6 }),
});
export type Act = typeof act extends fc.Arbitrary<infer T> ? T : never;
export const acts = (minLength: number, maxLength: number) =>
  fc.array(act, { minLength, maxLength, size: 'max' });

export const pickFrom = <T>(items: T[], pick: number) => items[pick % items.length];
export const wordsIn = (text: string): string[] => text.match(/\bw\d+\b/g) ?? [];

/** Writes calls in which every block has a word (`w7`) and every link a label (`L7`) of its own. */
export class Scribe {
  private count = 0;

  /** `mayName` tells whether a link may name a file without its folder. */
  constructor(private readonly mayName: (path: string) => boolean = () => true) {}

  vault(seeds: Act[]): Files {
    const paths = [...new Set(seeds.map(({ picks }) => pickFrom(PATHS, picks[0])))];
    const all = [...paths, 'Log/cup.png'];
    const notes = paths.map((path, index) => [path, this.note(path, all, seeds[index].picks)]);
    return { ...Object.fromEntries(notes), 'Log/cup.png': 'png' };
  }

  call({ kind, picks }: Act, files: Record<string, string>): Call {
    const paths = Object.keys(files).sort();
    const note = pickFrom(paths.filter(isNotePath), picks[0]);
    const [any, folder] = [pickFrom(PATHS, picks[1]), pickFrom(FOLDERS.slice(1), picks[0]).slice(0, -1)];
    const word = note && pickFrom(wordsIn(files[note]), picks[1]);
    if (kind === 'write' || !note) return write(any, this.note(any, paths, picks));
    if (kind === 'replace' && word) return replace(note, `${word} `, `${word} w${++this.count} `);
    if (kind === 'cut') return write(note, `Only w${++this.count} is left.\n`);
    if (kind === 'move') return move(note, any);
    if (kind === 'moveFolder')
      return move(`${folder}/`, pickFrom(['Log', 'Old work', 'Attic', 'Attic/Deep'], picks[1]));
    if (kind === 'delete') return remove(note);
    if (kind === 'deleteFolder') return removeFolder(folder);
    return append(note, `\n${this.block(note, paths, picks.slice(2))}\n`);
  }

  /** Rewrites a note's last line so that it holds another note's words too. */
  merge(path: string, text: string, other: string): Call {
    return write(
      path,
      `${text.trimEnd()} ${wordsIn(other)
        .map((word) => `${word} `)
        .join('')}\n`,
    );
  }

  private note(path: string, paths: string[], picks: number[]) {
    const head = pickFrom(
      [
        () => '',
        () => `---\ntags: [tea] # keep\nup: "${this.link(path, paths, picks[1], 0)}"\n---\n`,
        () => '# A heading\n\n',
      ],
      picks[5],
    )();
    const text = `${head}${this.block(path, paths, picks.slice(2))}\n\n${this.block(path, paths, picks.slice(3))}\n`;
    return picks[4] % 5 === 0 ? text.replaceAll('\n', '\r\n') : text;
  }

  private block(source: string, paths: string[], [shape, target, style]: number[]) {
    return pickFrom(BLOCKS, shape)(`w${++this.count}`, this.link(source, paths, target, style));
  }

  private link(source: string, paths: string[], target: number, style: number) {
    const [path = 'Nowhere.md', label] = [pickFrom(paths, target), `L${++this.count}`];
    const relative = `./${posix.relative(`/${folderOf(source)}`, `/${path}`)}`.replace('./../', '../');
    return pickFrom(
      [
        `[[${withoutNoteExtension(this.mayName(path) ? nameOf(path) : relative)}|${label}]]`,
        `[${label}](${encodeURI(relative)})`,
        `![[/${withoutNoteExtension(path)}#Doing|${label}]]`,
        `<a href="${encodeURI(relative)}#${label}">there</a>`,
      ],
      style,
    );
  }
}
