import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import { expect, it } from 'vitest';
import { definingFormulas } from '@/lib/markdown/defining-formulas';
import { Typesetter } from './typesetter';

const typesetter = new Typesetter(liteAdaptor());
/** The code points of the glyphs that are drawn. An unknown command shows in red. */
function glyphs(tex, definitions = []) {
  const svg = typesetter.typeset(tex, true, definitions);
  return svg.includes('fill="red"')
    ? 'unknown'
    : [...svg.matchAll(/data-c="(\w+)"/g)].map(([, code]) => code).join();
}

it.each([
  '\\ce{CO2 + H2O <=> H2CO3} \\pu{3 kJ/mol}',
  '\\require{cancel} \\cancelto{0}{x} \\bbox[yellow]{y} \\enclose{circle}{z}',
  '\\begin{CD} A @>f>> B \\end{CD}',
  '\\begin{eqnarray} a &=& b \\label{one} \\tag{1} \\end{eqnarray}',
  '\\boxed{\\begin{align} a &= b \\end{align}}',
  '\\begin{prooftree} \\AxiomC{A} \\UnaryInfC{B} \\end{prooftree}',
  '\\braket{a|b} \\coloneqq {\\scr L} \\upalpha \\degree \\longRightleftharpoons',
  '\\text{a_b} x',
  '\\require{physics} \\dv{f}{x}',
])('draws %s, and again', (tex) => {
  expect(glyphs(tex)).toMatch(/^[\dA-F,]+$/);
  expect(glyphs(tex)).toMatch(/^[\dA-F,]+$/);
});

it("uses the macros of a note's formulas, the last of each name, and keeps them from other notes", () => {
  const definitions = definingFormulas(
    '$\\newcommand{\\R}{a}$ `$\\def\\R{c}$`\n\n> $$\n> \\renewcommand{\\R}{b}\n> \\DeclareMathOperator{\\id}{id}\n> $$',
  );
  expect(glyphs('\\R', definitions.slice(0, 1))).toBe(glyphs('a'));
  expect(glyphs('\\R \\id', definitions)).toBe(glyphs('b \\operatorname{id}'));
  expect(glyphs('\\def\\R{d} \\R')).toBe(glyphs('d'));
  expect(glyphs('\\R')).toBe('unknown');
});

it.each([
  ['\\frac{1}', /Missing argument/],
  ['\\def\\a{\\a\\a} \\a', /maximum macro|buffer size/i],
  ['x'.repeat(20_001), /20000 characters/],
])('says what is wrong with formula %#', (tex, reason) => expect(() => glyphs(tex)).toThrow(reason));
