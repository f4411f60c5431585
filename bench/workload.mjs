import { readNotes } from './vaults.mjs';
import { spread } from './stats.mjs';

const SAMPLED_NOTES = 300;
const QUESTIONS = ['how do I use A with B', 'what is the best A for B?', 'where did I write about A and B'];

/** What to ask of a vault, worked out from its own text. */
export function workloadFor(folder) {
  const notes = readNotes(folder);
  const noteCounts = new Map();
  for (const text of notes.values()) {
    for (const word of new Set(text.toLowerCase().match(/\b[a-z]{4,14}\b/g)))
      noteCounts.set(word, (noteCounts.get(word) ?? 0) + 1);
  }
  const words = [...noteCounts].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
  const inNotes = (least, most) =>
    words.filter(([, count]) => count >= least && count <= most).map(([word]) => word);
  const middling = spread(inNotes(notes.size / 200, notes.size / 10), 14);
  const phrases = [...notes.values()].flatMap(
    (text) => text.match(/(?<= )[a-z]{4,} [a-z]{4,}(?= )/g)?.at(-1) ?? [],
  );

  const rare = spread(inNotes(2, 10), 8);
  // From the word in the most notes down to one in a tenth of them.
  const common = spread(inNotes(notes.size / 10, notes.size), 8);
  const questions = middling
    .slice(0, 7)
    .map((word, index) => QUESTIONS[index % 3].replace('A', word).replace('B', middling[index + 7]));
  const paths = spread([...notes.keys()], SAMPLED_NOTES);
  return {
    noteCount: notes.size,
    bytes: [...notes.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0),
    rare,
    queries: [...rare, ...common, ...spread(phrases, 7).map((phrase) => `"${phrase}"`), ...questions],
    /** Other words, to warm up on. */
    warmUps: spread(inNotes(11, notes.size / 10), 60),
    paths,
    /** Real notes' text, with its links and tags. */
    texts: paths.map((path) => notes.get(path)),
  };
}
