import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { runAll, write } from '@/e2e/support/run-calls';
import { getHistory } from '../history/get-history';
import { getMentions } from './get-mentions';
import { searchNotes } from './search-notes';

/** "Book", with the Arabic and the Persian kaf. */
const [ARABIC_BOOK, PERSIAN_BOOK] = ['\u0643تاب', '\u06a9تاب'];

async function highlighted(local: LocalVault, query: string) {
  const { results } = await local.run(searchNotes, { query });
  return Object.fromEntries(
    results.map(({ path, snippet, highlights }) => [
      path,
      highlights.map(({ from, to }) => snippet.slice(from, to)).join(' '),
    ]),
  );
}

it.each([
  ['kaf', ARABIC_BOOK, PERSIAN_BOOK],
  ['yeh', 'عل\u064a', 'عل\u06cc'],
  ['alef maksura', 'موس\u0649', 'موس\u06cc'],
  ['hamza on alef', '\u0623حمد', '\u0627حمد'],
  ['alef wasla', '\u0671لحمد', '\u0627لحمد'],
  ['teh marbuta', 'مدرس\u0629', 'مدرس\u0647'],
  ['heh with yeh', 'خان\u06c0', 'خان\u0647'],
  ['tatweel', '\u0643ت\u0640\u0640اب', PERSIAN_BOOK],
  ['vowel marks', '\u0643\u0650ت\u064eاب\u064c', PERSIAN_BOOK],
  ['dagger alef', 'ه\u0670ذا', 'هذا'],
  ['presentation forms', '\ufedb\ufe98\ufe8e\ufe8f', PERSIAN_BOOK],
  ['Persian digits', '۱۴۰۳', '1403'],
  ['Arabic digits', '١٤٠٣', '۱۴۰۳'],
  ['Devanagari digits', '१४०३', '1403'],
  ['Thai digits', '๑๔๐๓', '1403'],
  ['digits in a word', 'v۲', 'v2'],
  ['a prefix', 'م\u06cc\u200cروم', 'م\u06ccروم'],
  ['a prefix on a short verb', 'م\u06cc زد', 'م\u06ccزد'],
  ['a plural', `${PERSIAN_BOOK}\u200cها`, `${ARABIC_BOOK}ها`],
  ['Hebrew points', 'ת\u05b4\u05bcק\u05bcו\u05bcן', 'תקון'],
  ['a soft hyphen', 'Do\u00adnau', 'Donau'],
  ['a word joiner', 'Do\u2060nau', 'Donau'],
  ['an apostrophe', 'м\u02bcяч', "м'яч"],
])('finds and marks either spelling by the other: %s', async (_, one, other) => {
  const local = await openVault({ 'A.md': `قبل ${one} بعد`, 'B.md': `قبل ${other} بعد`, 'C.md': 'قبل بعد' });
  for (const query of [one, other, `"${one}"`, `line:"${other}"`])
    expect(await highlighted(local, query), query).toEqual({ 'A.md': one, 'B.md': other });
});

it('folds names, properties and mentions too', async () => {
  const local = await openVault({
    [`${PERSIAN_BOOK}.md`]: '---\nyear: ۱۴۰۳\n---\n',
    'A.md': `هذا ${ARABIC_BOOK} جيد`,
  });
  for (const query of [`file:${ARABIC_BOOK}`, '[year:1403]'])
    expect(Object.keys(await highlighted(local, query))).toEqual([`${PERSIAN_BOOK}.md`]);
  const [best] = (await local.run(searchNotes, { query: ARABIC_BOOK })).results;
  expect(best.path).toBe(`${PERSIAN_BOOK}.md`);
  expect((await local.run(getMentions, { path: PERSIAN_BOOK })).mentions).toMatchObject([{ path: 'A.md' }]);
});

it('finds a word that only looks prefixed at each stage of typing it, and not by its parts', async () => {
  const square = 'م\u06ccدان';
  const local = await openVault({ 'A.md': square, 'B.md': 'دان م\u06cc' });
  for (const length of [3, 4, 5])
    expect(await highlighted(local, square.slice(0, length))).toEqual({ 'A.md': square });
});

it('marks the right word after one with many vowel marks', async () => {
  const local = await openVault({ 'A.md': '\u0643\u064fت\u064e\u0651ا\u064eب\u0652 بيوت نبات ثمار' });
  expect(await highlighted(local, 'نبات')).toEqual({ 'A.md': 'نبات' });
});

it('reindexes a vault from the release by itself, keeping versions and history', async () => {
  const local = await openVault({ 'A.md': 'first' });
  await runAll(local, [write('A', ARABIC_BOOK)]);
  const history = await local.run(getHistory, { path: 'A' });
  await local.restart(() => {
    const db = new Sqlite(join(local.data, 'state/vaults/owner/vault.db'));
    db.prepare('UPDATE note_search SET body = ?').run(ARABIC_BOOK);
    db.exec("UPDATE status SET index_format = '1' || substr(index_format, 2)");
    db.close();
  });
  expect(await highlighted(local, PERSIAN_BOOK)).toEqual({ 'A.md': ARABIC_BOOK });
  expect(await local.run(getHistory, { path: 'A' })).toEqual(history);
});
