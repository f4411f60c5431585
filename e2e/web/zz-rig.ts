import { readFileSync } from 'node:fs';
import { join } from 'node:path';
export const V = `(()=>{const e=document.querySelector('.cm-content');return (e.cmTile?.root??e.cmView?.rootView).view})()`;
export function parse(marked) {
  const ranges = [];
  let doc = '',
    anchor = 0,
    n = 0;
  for (const part of marked.split(/([‸«»])/)) {
    if (part === '«') anchor = n;
    else if (part === '»' || part === '‸') ranges.push([part === '»' ? anchor : n, n]);
    else {
      doc += part;
      n += part.replaceAll('\r', '').length;
    }
  }
  return { doc, ranges };
}
export const marked = (page) =>
  page.evaluate(
    `(()=>{const s=${V}.state;return s.selection.ranges.reduceRight((t,{from,to})=>t.slice(0,from)+(from===to?'‸':'«'+t.slice(from,to)+'»')+t.slice(to),s.doc.toString())})()`,
  );
export async function run(start, page, probes, extra = {}, mode = 'Edit') {
  const name = (i) => 'P' + String(i).padStart(2, '0');
  const files = {
    ...extra,
    'Tea pot.md': '---\naliases: [Kettle]\n---\n# Head one\n\npara #green\n',
    Z0: 'x',
  };
  probes.forEach(([m], i) => (files[name(i) + '.md'] = parse(m).doc));
  page.on('pageerror', (e) => console.log('PAGEERROR', e.message));
  const app = await start(files, name(0));
  await app.edit();
  if (mode != 'Edit') await app.command(mode);
  const out = [];
  page.setDefaultTimeout(6000);
  for (const [i, [m, keys]] of probes.entries()) {
    try {
      if (i) {
        await page.keyboard.press('Escape');
        await app.pick('ControlOrMeta+o', name(i));
        await page.waitForURL('**/' + name(i) + '*');
        await page.waitForFunction(() => document.activeElement?.classList.contains('cm-content'));
        await page.waitForTimeout(60);
      }
      const { ranges } = parse(m);
      if (ranges.length)
        await page.evaluate(
          `(()=>{const v=${V},S=v.state.selection.constructor;v.dispatch({selection:S.create(${JSON.stringify(ranges)}.map(([a,b])=>S.range(a,b))),userEvent:'select'})})()`,
        );
      for (const k of [keys].flat()) {
        if (typeof k === 'function') await k(app, name(i) + '.md');
        else
          for (const p of k.split(/(⏸|⟦[^⟧]*⟧)/)) {
            if (p === '⏸') await page.waitForTimeout(550);
            else if (p[0] === '⟦') {
              await page.evaluate((t) => navigator.clipboard.writeText(t), p.slice(1, -1));
              await app.keys('{Mod+v}');
            } else await app.keys(p);
          }
      }
      const got = await marked(page);
      out[i] = got;
      console.log(
        i,
        JSON.stringify(m),
        [keys]
          .flat()
          .map((k) => (typeof k === 'string' ? JSON.stringify(k) : 'fn'))
          .join(' '),
        '\n   =>',
        JSON.stringify(got),
      );
    } catch (e) {
      console.log(i, 'ERR', JSON.stringify(m), e.message.slice(0, 200));
    }
  }
  await page.waitForTimeout(2000);
  probes.forEach(([m], i) => {
    const f = readFileSync(join(app.user.folder, name(i) + '.md'), 'utf8');
    if (out[i] !== undefined && f !== out[i].replace(/[‸«»]/g, '')) console.log('DISK', i, JSON.stringify(f));
  });
}
