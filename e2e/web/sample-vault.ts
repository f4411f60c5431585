import { PIXEL } from './app';

const FENCE = '```';

/** One note with every kind of syntax, and what it links to. */
export const SAMPLE_VAULT = {
  'Tea.md': `---
tags: [drink/hot]
cups: 3
loose: true
picked: 2031-04-09
pairs: ["[[Scone]]", plain]
---
**Strong**, ==marked==, %%unseen%% and noted[^a], with [[Scone|a scone]], [[Kettle]], #drink/green and $a^2$.

## Brewing

- [ ] Boil water
- [x] Warm the pot

> [!tip]- Folded
> Hidden until opened.

> [!warning] Hot
> Mind [the pot](https://example.com/pot).

| Leaf | Goes with |
| --- | --- |
| Assam | [[Scone\\|a bake]] |

${FENCE}js
const minutes = 3; // steep
${FENCE}

${FENCE}mermaid
graph LR
  A[Scone] --> B[Cup]
  class A internal-link
${FENCE}

![[Scone#Jam]]

![[cup.png|40]]

[^a]: The footnote.
`,
  'Scone.md':
    '# Scone\n\nBest warm. It suits tea well.\n\n## Jam\n\nPlum jam. #food\n\n## Cream\n\nClotted.\n',
  'cup.png': PIXEL,
};
