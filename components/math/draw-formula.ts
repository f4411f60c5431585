import { browserAdaptor } from '@mathjax/src/js/adaptors/browserAdaptor.js';
import DOMPurify from 'dompurify';
import { Typesetter } from './typesetter';

/** Allows only shapes and text, since TeX can also produce links, images, ids and styles. */
const SHAPES = {
  ALLOWED_TAGS: 'svg g path rect line polygon polyline ellipse text title'.split(' '),
  ALLOWED_ATTR:
    `d x y x1 y1 x2 y2 cx cy rx ry points width height viewBox preserveAspectRatio transform fill stroke
    stroke-width stroke-dasharray stroke-linecap font-family font-size font-style font-weight style class data-line
    data-frame data-table data-labels`.split(/\s+/),
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
  RETURN_DOM_FRAGMENT: true,
} as const;
const SIZE_STYLE =
  /^(?:\s*(?:vertical-align|min-width|margin-left|margin-right):\s*(?:-?[\d.]+e[xm]|0(?:px)?);?)+\s*$/;

const purifier = DOMPurify(window);
purifier.addHook('uponSanitizeAttribute', (_, attribute) => {
  const { attrName: name, attrValue: value } = attribute;
  if (name === 'style') attribute.keepAttr = SIZE_STYLE.test(value);
  else if (name === 'class') attribute.keepAttr = /^mjx-(?:solid|dashed|dotted)$/.test(value);
  // A colour value can load a URL through `url(…)`.
  else if (/url|\\/i.test(value)) attribute.keepAttr = false;
});

const typesetter = new Typesetter(browserAdaptor());

/** The drawing of a formula, or its source with the reason why it cannot be drawn. */
export function drawFormula(tex: string, display: boolean, definitions: readonly string[]): Node {
  try {
    const drawing =
      purifier.sanitize(typesetter.typeset(tex, display, definitions), SHAPES) ?? new DocumentFragment();
    drawing.firstElementChild?.setAttribute('role', 'math');
    drawing.firstElementChild?.setAttribute('aria-label', tex);
    return drawing;
  } catch (error) {
    const title = error instanceof Error ? error.message : 'This formula cannot be drawn.';
    return Object.assign(document.createElement('code'), {
      className: 'math-error',
      textContent: tex,
      title,
    });
  }
}
