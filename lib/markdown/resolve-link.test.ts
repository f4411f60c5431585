import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createLinkResolver, linkTextFor, resolveLink } from './resolve-link';

const resolver = (...files) =>
  createLinkResolver(files.map((file) => (typeof file === 'string' ? { path: file } : file)));

describe('resolution', () => {
  it.each([
    ['Tea', ['Tea.md', 'here/Tea.md'], 'here/Tea.md'],
    ['Tea', ['a/Tea.md', 'Tea.md'], 'Tea.md'],
    ['Tea', ['b/Tea.md', 'a/z/Tea.md'], 'a/z/Tea.md'],
    ['Tea', ['😀/Tea.md', 'ｚ/Tea.md'], 'ｚ/Tea.md'],
    ['tea', ['a/Tea.md', 'b/tea.md'], 'b/tea.md'],
    ['Tea.md', ['a/TEA.MD'], 'a/TEA.MD'],
    ['Purée', ['Pure\u0301e.md'], 'Pure\u0301e.md'],
    ['b/Tea', ['ab/Tea.md', 'x/b/Tea.md'], 'x/b/Tea.md'],
    ['../Tea', ['Tea.md', 'here/Tea.md'], 'Tea.md'],
    ['/Tea', ['Tea.md', 'here/Tea.md'], 'Tea.md'],
    ['../../Tea', ['Tea.md'], undefined],
    ['./Tea', ['Tea.md'], undefined],
    ['cup', ['cup.png'], undefined],
    ['cup.png', ['a/cup.png.md', 'b/cup.png'], 'b/cup.png'],
    ['Node.js', ['Node.js.md'], 'Node.js.md'],
    ['API Design', ['api-design.md', { path: 'a.md', title: 'API Design' }], 'api-design.md'],
    ['docs/API Design', ['docs/api_design.md', 'api-design.md'], 'docs/api_design.md'],
    ['tcp/ip', [{ path: 'n.md', title: 'TCP/IP' }], 'n.md'],
    ['Chai', [{ path: 'Tea.md', aliases: ['chai'] }], 'Tea.md'],
    ['C++', ['C.md'], undefined],
    ['?!', ['!?.md', { path: 'a.md', title: '...' }], undefined],
    ['?!', ['a/?!.md'], 'a/?!.md'],
    ['', [], 'here/Source.md'],
  ])('takes %j among %j to %j', (target, files, expected) => {
    expect(resolver(...files)(target, 'here/Source.md')).toBe(expected);
  });
});

describe('on generated vaults', () => {
  const name = fc.constantFrom('a', 'A', 'b', 'a b', 'a-b', 'é', 'e\u0301', '?', 'a.md', 'a.png');
  const stem = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
  const path = fc.tuple(stem, fc.constantFrom('.md', '.md', '.png')).map((parts) => parts.join(''));
  const files = fc.uniqueArray(fc.record({ path, title: stem }), {
    minLength: 1,
    selector: (file) => file.path.normalize(),
  });

  it('finds by keys what a search of every file finds, in any order', () => {
    fc.assert(
      fc.property(
        files,
        fc.constantFrom('', '', './', '../', '/'),
        stem,
        path,
        (all, prefix, rest, source) => {
          expect(createLinkResolver(all)(prefix + rest, source)).toBe(
            resolveLink(prefix + rest, source, all.toReversed())?.path,
          );
        },
      ),
      { seed: 4, numRuns: 1000 },
    );
  });

  it('writes a target that reaches its file', () => {
    fc.assert(
      fc.property(files, path, fc.constantFrom('shortest', 'relative', 'absolute'), (all, source, format) => {
        const resolve = createLinkResolver(all);
        for (const file of all)
          expect(resolve(linkTextFor(file.path, source, resolve, format), source)).toBe(file.path);
      }),
      { seed: 5, numRuns: 300 },
    );
  });
});

it('writes each link format', () => {
  const resolve = resolver('a/Tea.md', 'b/Tea.md', 'b/Cup.md');
  expect(linkTextFor('b/Cup.md', 'a/Tea.md', resolve)).toBe('Cup');
  expect(linkTextFor('b/Tea.md', 'a/Tea.md', resolve)).toBe('b/Tea');
  expect(linkTextFor('b/Cup.md', 'a/Tea.md', resolve, 'relative')).toBe('../b/Cup');
  expect(linkTextFor('b/Cup.md', 'a/Tea.md', resolve, 'absolute')).toBe('b/Cup');
});
