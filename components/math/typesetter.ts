import { MathJaxMhchemFontExtension } from '@mathjax/mathjax-mhchem-font-extension/js/svg.js';
import { MathJaxTexFont } from '@mathjax/mathjax-tex-font/js/svg.js';
import type { DOMAdaptor } from '@mathjax/src/js/core/DOMAdaptor.js';
import { HTMLHandler } from '@mathjax/src/js/handlers/html/HTMLHandler.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import { definesMacros } from '@/lib/markdown/macros';
import { ASKS_FOR_PHYSICS, HARMLESS_MACROS, PACKAGES, withInnerEnvironments } from './tex-packages';

MathJaxTexFont.addExtension(MathJaxMhchemFontExtension);

/** Typesetting blocks the main thread for a time proportional to the formula's length. */
const MAX_TEX_LENGTH = 20_000;
const KEPT_READERS = 8;

type Reader<Element> = (tex: string, display: boolean) => Element;

/** Turns TeX into SVG. A macro defined in one formula reaches another only through `definitions`. */
export class Typesetter<Element, Text, Document> {
  private readonly output = new SVG<Element, Text, Document>({
    fontData: MathJaxTexFont,
    fontCache: 'none',
    linebreaks: { inline: false },
  });
  private readonly readers = new Map<string, Reader<Element>>();

  constructor(private readonly adaptor: DOMAdaptor<Element, Text, Document>) {}

  /** Returns a formula's SVG markup, which the caller must sanitise. Throws if the TeX is invalid. */
  typeset(tex: string, display: boolean, definitions: readonly string[] = []): string {
    if (tex.length > MAX_TEX_LENGTH) throw new Error(`A formula may have ${MAX_TEX_LENGTH} characters.`);
    let fault: unknown;
    for (const form of new Set([tex, withInnerEnvironments(tex)])) {
      // Try with and without commands inside `\text`: `\text{a\_b}` needs them on, and `\text{a_b}` needs them
      // off.
      for (const readsText of [true, false]) {
        try {
          return this.adaptor.innerHTML(this.readerFor(tex, definitions, readsText)(form, display));
        } catch (error) {
          fault ??= error;
        }
      }
    }
    throw fault;
  }

  private readerFor(tex: string, definitions: readonly string[], readsText: boolean): Reader<Element> {
    if (definesMacros(tex)) return this.createReader(definitions, readsText, tex);
    const key = JSON.stringify([readsText, definitions]);
    const reader = this.readers.get(key) ?? this.createReader(definitions, readsText, '');
    if (!this.readers.has(key) && this.readers.size >= KEPT_READERS) this.readers.clear();
    this.readers.set(key, reader);
    return reader;
  }

  private createReader(definitions: readonly string[], readsText: boolean, own: string): Reader<Element> {
    const hasPhysics = [...definitions, own].some((tex) => ASKS_FOR_PHYSICS.test(tex));
    const input = new TeX<Element, Text, Document>({
      packages: [...PACKAGES, ...(readsText ? ['textmacros'] : []), ...(hasPhysics ? ['physics'] : [])],
      macros: HARMLESS_MACROS,
      maxBuffer: 4 * MAX_TEX_LENGTH,
      formatError(_: unknown, { message }: { message: string }): never {
        throw new Error(message);
      },
    });
    // Letters that the math font lacks, such as Chinese, can only be measured in the page itself.
    const page = this.adaptor.document ?? '';
    const document = new HTMLHandler(this.adaptor).create(page, { InputJax: input, OutputJax: this.output });
    const read: Reader<Element> = (tex, display) => {
      // Otherwise a `\label` would count as defined twice when its formula is drawn again.
      input.reset();
      return document.convert(tex, { display }) as Element;
    };
    for (const definition of definitions) {
      try {
        read(definition, true);
      } catch {
        // The faulty formula shows its own error. Macros that it defined before the error still apply.
      }
    }
    return read;
  }
}
