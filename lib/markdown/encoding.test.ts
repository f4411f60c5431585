import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decodeNote, encodeNote } from './encoding';

const NOTE =
  '---\r\ntitle: Café\r\n---\r\n# Crème brûlée\r\n\r\nThe “best” dessert – for 5 €. See [[Purée]].\r\n';
const bytesOf = (text, charset) => new Uint8Array(iconv.encode(text, charset));

describe('decodeNote', () => {
  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])(
    'reads %s with a mark and writes the same bytes',
    (charset) => {
      const bytes = bytesOf(`\ufeff${NOTE}`, charset);
      const { text, encoding, warnings } = decodeNote(bytes);
      expect({ text, encoding, warnings }).toEqual({
        text: NOTE,
        encoding: { charset, bom: true },
        warnings: [],
      });
      expect([...encodeNote(text, encoding)]).toEqual([...bytes]);
    },
  );

  it.each([
    ['utf-16le', NOTE],
    ['utf-16be', NOTE],
    ['windows-1252', NOTE],
    ['windows-1252', 'café'],
    ['windows-1252', '# Größe\n\nÜber die Straße'],
    ['windows-1252', 'naïve résumé, mañana'],
    ['windows-1252', 'It’s £5 — “cheap”'],
    ['windows-1252', '# Ação\n\nNão há informações sobre o coração.'],
    [
      'windows-1250',
      '# Podróż\n\nW środę pojedziemy do Łodzi, a później wrócimy pociągiem przez małe miasteczka, które się nie zmieniły.',
    ],
    [
      'windows-1251',
      '# Заметка\n\nСегодня мы долго гуляли по городу и потом пили чай на кухне у старых друзей.',
    ],
    ['shift_jis', '# 予定\n\n明日は図書館へ行って、借りていた本を返します。そのあとで友達と会います。'],
    ['gb18030', '# 计划\n\n我们明天去图书馆，然后在学校附近的一个小饭馆吃午饭，下午回家学习。'],
    ['euc-kr', '# 계획\n\n내일은 도서관에 가서 책을 읽고 오후에는 친구와 함께 공원에서 산책을 합니다.'],
  ])('guesses %s, says so, and writes the same bytes: %j', (charset, original) => {
    const bytes = bytesOf(original, charset);
    const { text, encoding, warnings } = decodeNote(bytes);
    expect(text).toBe(original);
    expect(warnings).toMatchObject([{ code: 'encoding_guessed' }]);
    expect([...encodeNote(text, encoding)]).toEqual([...bytes]);
  });

  it('keeps reading UTF-8 that has one broken byte', () => {
    const { text, warnings } = decodeNote(new Uint8Array([...bytesOf('Việt Łódź ', 'utf-8'), 0xff]));
    expect(text).toBe('Việt Łódź \ufffd');
    expect(warnings).toMatchObject([{ code: 'invalid_encoding' }]);
  });

  it('reads any bytes as text that survives being saved', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
        const { text, encoding } = decodeNote(bytes);
        expect(decodeNote(encodeNote(text, encoding)).text).toBe(text);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('encodeNote', () => {
  it('moves to UTF-8 when the code page lacks a character', () => {
    const bytes = encodeNote('café 図', { charset: 'windows-1252', bom: false });
    expect(decodeNote(bytes)).toEqual({
      text: 'café 図',
      encoding: { charset: 'utf-8', bom: false },
      warnings: [],
    });
  });

  it.each(['\ufeffmarked twice', 'a\0b\0c\0d\0'])('protects text that would be misread: %j', (text) => {
    expect(decodeNote(encodeNote(text)).text).toBe(text);
  });
});
