/** The TeX packages that Obsidian's MathJax supports. Each import registers one. */
import BaseMethods from '@mathjax/src/js/input/tex/base/BaseMethods.js';
import { Configuration } from '@mathjax/src/js/input/tex/Configuration.js';
import type { ParseMethod } from '@mathjax/src/js/input/tex/Types.js';
import { CommandMap } from '@mathjax/src/js/input/tex/TokenMap.js';
import '@mathjax/src/js/input/tex/action/ActionConfiguration.js';
import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js';
import '@mathjax/src/js/input/tex/amscd/AmsCdConfiguration.js';
import '@mathjax/src/js/input/tex/base/BaseConfiguration.js';
import '@mathjax/src/js/input/tex/bbox/BboxConfiguration.js';
import '@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js';
import '@mathjax/src/js/input/tex/braket/BraketConfiguration.js';
import '@mathjax/src/js/input/tex/bussproofs/BussproofsConfiguration.js';
import '@mathjax/src/js/input/tex/cancel/CancelConfiguration.js';
import '@mathjax/src/js/input/tex/cases/CasesConfiguration.js';
import '@mathjax/src/js/input/tex/centernot/CenternotConfiguration.js';
import '@mathjax/src/js/input/tex/color/ColorConfiguration.js';
import '@mathjax/src/js/input/tex/colortbl/ColortblConfiguration.js';
import '@mathjax/src/js/input/tex/configmacros/ConfigMacrosConfiguration.js';
import '@mathjax/src/js/input/tex/empheq/EmpheqConfiguration.js';
import '@mathjax/src/js/input/tex/enclose/EncloseConfiguration.js';
import '@mathjax/src/js/input/tex/extpfeil/ExtpfeilConfiguration.js';
import '@mathjax/src/js/input/tex/gensymb/GensymbConfiguration.js';
import '@mathjax/src/js/input/tex/mathtools/MathtoolsConfiguration.js';
import '@mathjax/src/js/input/tex/mhchem/MhchemConfiguration.js';
import '@mathjax/src/js/input/tex/newcommand/NewcommandConfiguration.js';
import '@mathjax/src/js/input/tex/noundefined/NoUndefinedConfiguration.js';
import '@mathjax/src/js/input/tex/physics/PhysicsConfiguration.js';
import '@mathjax/src/js/input/tex/textcomp/TextcompConfiguration.js';
import '@mathjax/src/js/input/tex/textmacros/TextMacrosConfiguration.js';
import '@mathjax/src/js/input/tex/unicode/UnicodeConfiguration.js';
import '@mathjax/src/js/input/tex/upgreek/UpgreekConfiguration.js';
import '@mathjax/src/js/input/tex/verb/VerbConfiguration.js';

const { SetFont, Macro } = BaseMethods as Record<'SetFont' | 'Macro', ParseMethod>;

// Obsidian uses MathJax 3, which has these commands. Version 4 dropped them.
new CommandMap('version3', {
  scr: [SetFont, 'script'],
  bbFont: [SetFont, 'double-struck'],
  centercolon: [Macro, '\\vcentercolon'],
  divsymbol: [Macro, '\\mathbin{÷}'],
  longleftrightarrows: [Macro, '\\mathrel{\\ce{<-->}}'],
  longrightleftharpoons: [Macro, '\\mathrel{\\ce{<=>}}'],
  longRightleftharpoons: [Macro, '\\mathrel{\\ce{<=>>}}'],
  longLeftrightharpoons: [Macro, '\\mathrel{\\ce{<<=>}}'],
  xRightleftharpoons: [Macro, '\\xrightleftharpoons'],
  xLeftrightharpoons: [Macro, '\\xleftrightharpoons'],
});
Configuration.create('version3', { handler: { macro: ['version3'] } });

/** MathJax 3 allowed `align` and similar environments inside a formula. Version 4 requires `aligned`. */
export function withInnerEnvironments(tex: string): string {
  return tex.replace(
    /\\(begin|end)\s*\{(align|alignat|eqnarray|gather|equation|multline)\*?\}/g,
    (_, mark: string, name: string) => {
      const inner =
        name === 'alignat' ? 'alignedat' : /^(?:align|eqnarray)$/.test(name) ? 'aligned' : 'gathered';
      return `\\${mark}{${inner}}`;
    },
  );
}

export const PACKAGES =
  `base version3 action ams amscd bbox boldsymbol braket bussproofs cancel cases centernot color
  colortbl configmacros empheq enclose extpfeil gensymb mathtools mhchem newcommand noundefined textcomp unicode
  upgreek verb`.split(/\s+/);

/** `physics` redefines `\div` and other commands, so it is loaded only for notes that require it. */
export const ASKS_FOR_PHYSICS = /\\(?:require|usepackage)\s*\{[^{}]{0,200}physics/;

/**
 * Safe replacements for commands that would load code, make links or style the page. They only keep their
 * content.
 */
export const HARMLESS_MACROS = {
  require: ['', 1],
  usepackage: ['', 1],
  href: ['{#2}', 2],
  class: ['{#2}', 2],
  cssId: ['{#2}', 2],
  style: ['{#2}', 2],
  data: ['{#2}', 2],
};
