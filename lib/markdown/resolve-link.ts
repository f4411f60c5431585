import { extensionOf, foldName, folderOf, isNotePath, joinPath, nameOf, withoutNoteExtension } from './paths';

export interface LinkableFile {
  path: string;
  title?: string;
  aliases?: readonly string[];
}

export type LinkResolver = (target: string, sourcePath: string) => string | undefined;
export type LinkFormat = 'shortest' | 'relative' | 'absolute';

/**
 * How a target names a file. Each is a step of resolution, except that `relative` and `absolute` share the
 * first.
 */
export type LinkMatch = 'relative' | 'absolute' | 'ending' | 'name-slug' | 'title-slug';

const STEPS: Record<LinkMatch, number> = {
  relative: 1,
  absolute: 1,
  ending: 2,
  'name-slug': 3,
  'title-slug': 4,
};

/** Keeps letters, marks, digits and symbols, and joins words with one hyphen. */
export function slugOf(text: string): string {
  return foldName(text)
    .replace(/[^\p{L}\p{M}\p{N}\p{S}\p{Pd}\s_]/gu, '')
    .replace(/[\p{Pd}\s_]+/gu, '-')
    .replace(/^-|-$/g, '');
}

/** A link can resolve to a file only if `linkKeys` and `fileKeys` share a key. */
export function fileKeys(file: LinkableFile): string[] {
  return [...new Set([nameKey(file.path), ...titleSlugs(file)])];
}

export function linkKeys(target: string): [string] | [string, string] {
  const name = nameKey(target);
  const whole = slugOf(withoutNoteExtension(target));
  return whole && whole !== name ? [name, whole] : [name];
}

export function resolveLink<F extends LinkableFile>(
  target: string,
  sourcePath: string,
  candidates: Iterable<F>,
): F | undefined {
  const judge = createJudge(target, sourcePath);
  let best: { file: F; rank: number[] } | undefined;
  for (const file of candidates) {
    const rank = judge(file)?.rank;
    if (
      rank &&
      (!best || (compareRanks(rank, best.rank) || compareCodePoints(file.path, best.file.path)) < 0)
    ) {
      best = { file, rank };
    }
  }
  return best?.file;
}

/** How the target would name the file if no other file were in the way. */
export function matchOf(target: string, sourcePath: string, file: LinkableFile): LinkMatch | undefined {
  return createJudge(target, sourcePath)(file)?.match;
}

export function createLinkResolver(files: Iterable<LinkableFile>): LinkResolver {
  const byKey = new Map<string, LinkableFile[]>();
  for (const file of files) {
    for (const key of fileKeys(file)) {
      const sharing = byKey.get(key) ?? [];
      sharing.push(file);
      byKey.set(key, sharing);
    }
  }
  return (target, sourcePath) => {
    if (target === '') return sourcePath;
    const candidates = linkKeys(target).flatMap((key) => byKey.get(key) ?? []);
    return resolveLink(target, sourcePath, candidates)?.path;
  };
}

/** A target that reaches `path` from the source note, without `.md` where it can be left off. */
export function linkTextFor(
  path: string,
  sourcePath: string,
  resolve: LinkResolver,
  format: LinkFormat = 'shortest',
): string {
  const spellings = targetsFor(path, sourcePath, resolve, format).flatMap((full) => [
    withoutNoteExtension(full),
    full,
  ]);
  return spellings.find((target) => resolve(target, sourcePath) === path) ?? withoutNoteExtension(path);
}

/** The ways to write a link to `path`, best first. Any but the last might resolve to another file. */
export function targetsFor(
  path: string,
  sourcePath: string,
  resolve: LinkResolver,
  format: LinkFormat,
): string[] {
  const relative = relativePath(folderOf(sourcePath), path);
  const explicit = relative.startsWith('../') ? relative : `./${relative}`;
  if (format === 'relative') return [relative, explicit];
  // Obsidian tries the root before the note's folder, so a bare name has to work from there too.
  const bare = format === 'shortest' && resolve(nameOf(path), '') === path;
  return bare ? [nameOf(path), path, explicit] : [path, explicit];
}

function relativePath(folder: string, path: string): string {
  const [from, to] = [folder ? folder.split('/') : [], path.split('/')];
  let shared = 0;
  while (shared < from.length && shared < to.length - 1 && from[shared] === to[shared]) shared++;
  return '../'.repeat(from.length - shared) + to.slice(shared).join('/');
}

function nameKey(path: string): string {
  // `a.md.md` is reached as `a.md`, so every trailing `.md` goes.
  let name = nameOf(path);
  while (isNotePath(name)) name = withoutNoteExtension(name);
  return slugOf(name) || foldName(name);
}

function titleSlugs({ title, aliases = [] }: LinkableFile): string[] {
  return [title ?? '', ...aliases].map((name) => slugOf(withoutNoteExtension(name))).filter(Boolean);
}

/** Follows `.` and `..`; `undefined` if that leaves the vault. */
function normalise(path: string): string | undefined {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.pop() === undefined) return undefined;
    if (name !== '..' && name !== '.' && name !== '') names.push(name);
  }
  return names.join('/');
}

type Judge = (file: LinkableFile) => { match: LinkMatch; rank: number[] } | undefined;

function createJudge(target: string, sourcePath: string): Judge {
  if (['', '.', '..'].includes(nameOf(target))) return () => undefined;
  const folder = folderOf(sourcePath);
  const [fromRoot, fromFolder] = [target.startsWith('/'), /^\.\.?\//.test(target)];
  const isOpen = !fromRoot && !fromFolder;
  const spellings = [
    { match: 'relative' as const, text: fromRoot ? undefined : normalise(joinPath(folder, target)) },
    { match: 'absolute' as const, text: fromFolder ? undefined : normalise(target) },
    { match: 'ending' as const, text: isOpen ? target : undefined },
  ].flatMap(({ match, text }) =>
    text ? [{ match, exact: `/${text.normalize('NFC')}`, folded: `/${foldName(text)}` }] : [],
  );

  return (file) => {
    const elsewhere = Number(folderOf(file.path) !== folder);
    const whole = `/${file.path.normalize('NFC')}`;
    const forms = isNotePath(whole) ? [whole, withoutNoteExtension(whole)] : [whole];
    let best: ReturnType<Judge>;
    for (const form of forms) {
      const foldedForm = foldName(form);
      // `a.png` prefers the image to `a.png.md`, but `a` prefers the note to a file named `a`.
      const secondChoice = Number(form !== whole ? extensionOf(form) !== '' : extensionOf(form) === '');
      for (const { match, exact, folded } of spellings) {
        if (match === 'ending' ? !foldedForm.endsWith(folded) : foldedForm !== folded) continue;
        const away = match === 'ending' ? elsewhere : Number(match === 'absolute');
        const rank = [STEPS[match], Number(!form.endsWith(exact)), away, secondChoice];
        if (!best || compareRanks(rank, best.rank) < 0) best = { match, rank };
      }
    }
    if (best || !isOpen) return best;
    const match = slugMatch(target, file);
    return match && { match, rank: [STEPS[match], 0, elsewhere, 0] };
  };
}

function slugMatch(target: string, file: LinkableFile): LinkMatch | undefined {
  const wanted = withoutNoteExtension(target);
  const slugs = wanted.split('/').map(slugOf);
  const ending = withoutNoteExtension(file.path).split('/').slice(-slugs.length).map(slugOf);
  const sameSlugs = slugs.every((slug, index) => slug !== '' && slug === ending[index]);
  if (sameSlugs && nameKey(target) === nameKey(file.path)) return 'name-slug';
  return titleSlugs(file).includes(slugOf(wanted)) ? 'title-slug' : undefined;
}

function compareRanks(a: number[], b: number[]): number {
  return a.map((value, index) => value - (b[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
}

/** `<` compares UTF-16 units, which puts emoji before some letters. */
function compareCodePoints(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}
