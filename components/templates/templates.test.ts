import { describe, expect, it } from 'vitest';
import { applyTemplate } from './apply-template';
import { fillTemplate, formatMoment } from './placeholders';

const MORNING = new Date(2031, 3, 9, 8, 5);

describe('placeholders', () => {
  it.each([
    ['dddd, MMMM Do YYYY', 'Wednesday, April 9th 2031'],
    ['gggg-[W]ww', '2031-W15'],
    ['GGGG-[Week] W-E', '2031-Week 15-3'],
    ['YYYY/[Q]Q/DDDD', '2031/Q2/099'],
    ['LT', '8:05 AM'],
    ['Y-MM-DD', '2031-04-09'],
    ['gg GG ggggg YYYYYY', '31 31 02031 +002031'],
    ['Wo wo DDDo Mo Qo do', '15th 15th 99th 4th 2nd 3rd'],
    ['\\[YYYY\\] \\Y', '[2031] Y'],
    ['N y Hmm kk SSSS', 'AD 2031 805 08 0000'],
  ])('formats %s', (format, text) => expect(formatMoment(MORNING, format)).toBe(text));

  it('fills what it knows, as text', () => {
    const formats = { date_format: 'YYYY-MM-DD', time_format: 'HH:mm' };
    expect(
      fillTemplate('{{title}} {{ Date }} {{time}} {{time:H:m}} {{other}}', '$& {{date}}', MORNING, formats),
    ).toBe('$& {{date}} 2031-04-09 08:05 8:5 {{other}}');
  });
});

describe('applyTemplate', () => {
  it('gives a note without properties the template’s own text', () => {
    expect(applyTemplate('ab', { from: 1, to: 1 }, '---\nmood:\n---\nX')).toEqual({
      text: '---\nmood:\n---\naXb',
      cursor: 16,
    });
  });

  it.each([
    ['n: 1', 'n: 1\nmood:\nsaid: ""'],
    ['{"n": 1}', '{"n": 1, "mood": null, "said": ""}'],
  ])('adds a blank property to %s as a blank', (own, merged) => {
    const template = '---\nn:\nmood:\nsaid: ""\n---\nX';
    const text = `---\n${merged}\n---\nX`;
    expect(applyTemplate(`---\n${own}\n---\n`, { from: 0, to: 0 }, template)).toEqual({
      text,
      cursor: text.length,
    });
  });

  it('joins lists, keeps the note’s values and stays out of its frontmatter', () => {
    const { text } = applyTemplate(
      '---\ntags: [a]\nn: 1\n---\nEnd',
      { from: 0, to: 0 },
      '---\ntags: [b, a]\nn: 2\n---\nX ',
    );
    expect(text).toBe('---\ntags: [a, b]\nn: 1\n---\nX End');
  });
});
