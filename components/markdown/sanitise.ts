import DOMPurify, { type DOMPurify as Purifier } from 'dompurify';
import { LINK_ADDRESS } from '@/lib/markdown/app-links';
import { RENDERED_TAGS } from '@/lib/markdown/syntax/html-tags';

const words = (text: string): string[] => text.trim().split(/\s+/);

const ATTRIBUTES = words(`
  align alt aria-label checked class color colspan controls datetime dir height href id lang loop open reversed rowspan
  span src start style title type width data-anchor data-block data-callout data-heading data-height data-line
  data-page data-path data-tag data-target data-task`);

/** Allows only the renderer's own classes. With the app's classes, a note could imitate or cover the interface. */
const CLASS =
  /^(?:(?:in|ex)ternal-link|is-(?:unresolved|continued)|tag|(?:contains-)?task-[a-z-]+|callout(?:-[a-z]+)?|footnotes?(?:-[a-z]+)?|math(?:-inline|-block)?|(?:note|pdf|file)-embed|language-[\w+#-]+)$/;

/** Allows no CSS property that positions an element or can load a URL. */
const STYLE_PROPERTY =
  /^(?:color|background-color|font-(?:size|style|weight|variant-caps)|text-(?:align|transform|decoration-\w+)|vertical-align|(?:max-)?(?:width|height)|float|clear|padding-\w+|border-(?:top|right|bottom|left)-(?:width|style|color|\w+-radius))$/;

function keepSafeStyles({ style }: HTMLElement): void {
  style.cssText = [...style]
    .filter((property) => STYLE_PROPERTY.test(property))
    .map((property) => `${property}:${style.getPropertyValue(property)}`)
    .join(';');
}

function restrict(element: Element): void {
  if (element.hasAttribute('class')) {
    element.className = [...element.classList].filter((name) => CLASS.test(name)).join(' ');
  }
  if (element.hasAttribute('style')) keepSafeStyles(element as HTMLElement);
  if (element.tagName === 'INPUT') element.setAttribute('type', 'checkbox');
  if (element.tagName === 'A' && /^\s*(?:https?:|[/\\]{2})/i.test(element.getAttribute('href') ?? '')) {
    element.setAttribute('target', '_blank');
    element.setAttribute('rel', 'noopener noreferrer');
  }
}

let purifier: Purifier | undefined;

function createPurifier(): Purifier {
  const created = DOMPurify(window);
  created.addHook('afterSanitizeAttributes', restrict);
  created.setConfig({
    // Media elements are allowed here. `islands.ts` keeps remote ones from loading.
    ALLOWED_TAGS: [...RENDERED_TAGS],
    ALLOWED_ATTR: ATTRIBUTES,
    ALLOWED_URI_REGEXP: LINK_ADDRESS,
    // `data-` attributes hold note text such as `Step: one`, which DOMPurify would reject as an unknown URL
    // scheme.
    ADD_URI_SAFE_ATTR: ATTRIBUTES.filter((name) => name.startsWith('data-')),
    ALLOW_DATA_ATTR: false,
    ALLOW_ARIA_ATTR: false,
    // Prefixes every id, so that none can shadow a global or collide with one of the app's.
    SANITIZE_NAMED_PROPS: true,
    RETURN_DOM_FRAGMENT: true,
  });
  return created;
}

/** The result belongs to an inert document: nothing in it loads until it is put on the page. */
export function sanitise(html: string): DocumentFragment {
  purifier ??= createPurifier();
  return purifier.sanitize(html, { RETURN_DOM_FRAGMENT: true }) ?? new DocumentFragment();
}
