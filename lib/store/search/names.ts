import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';

/** What a note is called: its title, its file name and its aliases, each once. */
export function namesOf(path: string, title: string, aliases: readonly string[]): string[] {
  const names = [title, withoutNoteExtension(nameOf(path)), ...aliases];
  return [...new Map(names.map((name) => [foldName(name).replace(/[\s_-]+/g, ' '), name])).values()];
}
