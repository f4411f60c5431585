import { readNotes } from './vaults.mjs';
import { spread, times } from './stats.mjs';

const SAMPLED_NOTES = 300;
const QUESTIONS = ['how do I use A with B', 'what is the best A for B?', 'where did I write about A and B'];

/** Each match with the number of notes that have it, commonest first. */
function byFrequency(notes, pattern) {
  const counts = new Map();
  for (const text of notes.values()) {
    for (const match of new Set(text.toLowerCase().match(pattern)))
      counts.set(match, (counts.get(match) ?? 0) + 1);
  }
  return [...counts].sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1));
}

/** What to ask of a vault, worked out from its own text. */
export function workloadFor(folder) {
  const notes = readNotes(folder);
  const words = byFrequency(notes, /\b[a-z]{4,14}\b/g);
  const inNotes = (least, most) =>
    words.filter(([, count]) => count >= least && count <= most).map(([word]) => word);
  const middling = spread(inNotes(notes.size / 200, notes.size / 10), 14);
  // The commonest pair of words, then the 4th, the 16th and so on.
  const pairs = byFrequency(notes, /(?<= )[a-z]{4,} [a-z]{4,}(?= )/g);
  const phrases = times(7).map((step) => pairs[4 ** step - 1]?.[0]);

  const rare = spread(inNotes(2, 10), 8);
  // From the word in the most notes down to one in a tenth of them.
  const common = spread(inNotes(notes.size / 10, notes.size), 8);
  const questions = middling
    .slice(0, 7)
    .map((word, index) => QUESTIONS[index % 3].replace('A', word).replace('B', middling[index + 7]));
  const queries = [...rare, ...common, ...phrases.map((phrase) => `"${phrase}"`), ...questions];
  const asked = new Set(queries.join(' ').match(/[a-z]+/g));
  const unasked = inNotes(11, notes.size / 10).filter((word) => !asked.has(word));
  const paths = spread([...notes.keys()], SAMPLED_NOTES);
  return {
    noteCount: notes.size,
    bytes: [...notes.values()].reduce((sum, text) => sum + Buffer.byteLength(text), 0),
    rare,
    queries,
    /** Other words, to warm up on. */
    warmUps: spread(unasked, 60),
    paths,
    /** Real notes' text, with its links and tags. */
    texts: paths.map((path) => notes.get(path)),
  };
}
