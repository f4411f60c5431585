import { LanguageDescription } from '@codemirror/language';
import { languages } from '@codemirror/language-data';
import { classHighlighter, highlightCode } from '@lezer/highlight';

export interface Token {
  text: string;
  classes: string;
}

const MAX_HIGHLIGHTED_LENGTH = 100_000;

/** Finds the language for a code fence's label, which is a language's name or its file extension. */
export function findLanguage(label: string): LanguageDescription | null {
  return (
    LanguageDescription.matchLanguageName(languages, label, false) ??
    LanguageDescription.matchFilename(languages, `code.${label}`)
  );
}

/** Uses the editor's parsers, so code has the same colours whether it is read or edited. */
export async function highlight(code: string, label: string): Promise<Token[] | undefined> {
  const support = code.length <= MAX_HIGHLIGHTED_LENGTH ? await findLanguage(label)?.load() : undefined;
  if (!support) return undefined;
  const tokens: Token[] = [];
  highlightCode(
    code,
    support.language.parser.parse(code),
    classHighlighter,
    (text, classes) => tokens.push({ text, classes }),
    () => tokens.push({ text: '\n', classes: '' }),
  );
  return tokens;
}
