import { createContext } from 'react';

/** Where macros may come from: an earlier formula, or a note that is embedded earlier. */
export type MacroSource = { tex: string } | { note: string };

/** Only this many of the latest sources are used, since each formula that defines a macro rereads them all. */
export const MAX_MACRO_SOURCES = 200;

export const NO_MACROS: readonly MacroSource[] = [];

/** The macro sources that precede the formulas inside this context. */
export const MacroScope = createContext(NO_MACROS);
