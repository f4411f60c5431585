import { createContext } from 'react';

/** Where macros may come from: an earlier formula, or a note that is embedded earlier. */
export type MacroSource = { tex: string } | { note: string };

/** Only the last of a note's sources count, since each formula that defines something reads them all. */
export const MAX_MACRO_SOURCES = 200;

export const NO_MACROS: readonly MacroSource[] = [];

/** The sources that come before the formulas within. */
export const MacroScope = createContext(NO_MACROS);
