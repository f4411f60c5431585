import * as z from 'zod';
import { page } from './notes';

export const searchResults = z.object({
  results: z.array(
    z.object({
      path: z.string(),
      title: z.string(),
      /** Plain text cut from the note. */
      snippet: z.string(),
      /** The matches, as offsets into `snippet`. */
      highlights: z.array(z.object({ from: z.number(), to: z.number() })),
      score: z.number(),
    }),
  ),
  /**
   * The query was a sentence with quotes or brackets and matched nothing, so it was searched again as plain
   * words.
   */
  relaxed: z.boolean().optional(),
  ...page,
});
export type SearchResults = z.infer<typeof searchResults>;

export const backlinks = z.object({
  backlinks: z.array(z.object({ path: z.string(), title: z.string(), context: z.string() })),
  ...page,
});
export type Backlinks = z.infer<typeof backlinks>;

/** Places that name a note without linking to it. `text` stands at `offset` of that version's `content`. */
export const mentions = z.object({
  mentions: z.array(
    z.object({
      path: z.string(),
      title: z.string(),
      version: z.number(),
      context: z.string(),
      text: z.string(),
      offset: z.number(),
    }),
  ),
  ...page,
});
export type Mentions = z.infer<typeof mentions>;

export const links = z.object({
  links: z.array(z.object({ source: z.string(), text: z.string(), target: z.string().optional() })),
  ...page,
});
export type Links = z.infer<typeof links>;

/** `count` is the number of notes that carry exactly this tag. */
export const tags = z.object({ tags: z.array(z.object({ tag: z.string(), count: z.number() })), ...page });
export type Tags = z.infer<typeof tags>;

/** The whole vault at once. `title` is left out where it is the file's name. */
export const tree = z.object({
  files: z.array(
    z.object({
      path: z.string(),
      title: z.string().optional(),
      aliases: z.array(z.string()).optional(),
      /** Obsidian's settings exclude it, so it is not to be suggested. */
      excluded: z.boolean().optional(),
    }),
  ),
  folders: z.array(z.string()),
});
export type Tree = z.infer<typeof tree>;

/** An edge is a pair of positions in `nodes`: the linking note, then the linked one. */
export const graph = z.object({
  nodes: z.array(z.object({ path: z.string(), title: z.string() })),
  edges: z.array(z.tuple([z.number(), z.number()])),
});
export type Graph = z.infer<typeof graph>;
